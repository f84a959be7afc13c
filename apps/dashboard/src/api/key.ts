import { useEffect, useState } from 'preact/hooks';

/** For this tab alone, and gone when it is closed. It travels only in a header. */
const ITEM = 'shiftloop.key';
const REFUSED = 'shiftloop:refused';

export function hasKey(): boolean {
  return sessionStorage.getItem(ITEM) !== null;
}

export function keepKey(key?: string): void {
  if (key === undefined) sessionStorage.removeItem(ITEM);
  else sessionStorage.setItem(ITEM, key);
}

export async function fetchWithKey(request: Request): Promise<Response> {
  const key = sessionStorage.getItem(ITEM);
  if (key !== null) request.headers.set('authorization', `Bearer ${key}`);
  const response = await fetch(request);
  if (response.status === 401) dispatchEvent(new Event(REFUSED));
  return response;
}

/** Whether the server has asked for a key, and how to say that it has one now. */
export function useNeedsKey(): [boolean, () => void] {
  const [needsKey, setNeedsKey] = useState(false);
  useEffect(() => {
    const ask = (): void => setNeedsKey(true);
    addEventListener(REFUSED, ask);
    return () => removeEventListener(REFUSED, ask);
  }, []);
  return [needsKey, () => setNeedsKey(false)];
}
