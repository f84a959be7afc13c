export function figure(value: number, digits = 4): string {
  const whole = Math.ceil(Math.log10(Math.abs(value) + 1));
  return (value + 0).toLocaleString('en', {
    maximumSignificantDigits: Math.min(21, Math.max(digits, whole)),
  });
}

export function percent(share: number): string {
  return `${figure(Number((100 * share).toFixed(5)), Math.abs(share) < 0.1 ? 2 : 3)}%`;
}

export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function listed(items: string[]): string {
  return new Intl.ListFormat('en-GB').format(items);
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
