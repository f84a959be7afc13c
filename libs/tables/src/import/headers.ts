/** The usual headers of each field, the most telling first, as `plain` spells them. */
const words = (text: string): string[] => text.split(/\s+/);

const combine = (heads: string, tails: string): string[] =>
  words(heads).flatMap((head) => words(tails).map((tail) => head + tail));

const NUMBERED = 'id no nr number code';
const START = 'start begin from';
const END = 'end finish complete stop to';

export const HEADERS = {
  worker: [
    ...combine('worker employee emp staff operator person personnel badge', NUMBERED),
    ...words(
      'worker employee operator person staff personalnummer personalnr mitarbeiter matricule',
    ),
    ...words('workername employeename operatorname fullname name'),
  ],
  machine: [
    ...combine('machine equipment asset resource workcenter line', NUMBERED),
    ...words(
      'machine equipment asset resource workcenter workcentre line machinename maschine anlage',
    ),
  ],
  material: [
    ...combine('material product item part article', NUMBERED),
    ...words('material sku product item part article productname itemname artikel artikelnummer'),
  ],
  operation: [
    ...combine('operation', NUMBERED),
    ...words('operation activity process task step arbeitsgang'),
  ],
  skill: [
    ...combine('skill', NUMBERED),
    ...words(
      'skill qualification certification certificate competency competence course training station qualifikation',
    ),
  ],
  quantity: words(
    'quantity qty goodquantity goodqty qtycompleted quantitycompleted good goodunits produced output orderquantity orderqty forecast forecastqty demand units amount volume menge',
  ),
  scrap: words('scrap scrapqty qtyrejected quantityrejected rejected rejects defects ausschuss'),
  level: words('level skilllevel rating score proficiency stufe'),
  status: words('status approvalstatus leavestatus orderstatus approval state'),
  reason: words('reason cause fault failure downtimereason description comment grund'),
  date: words(
    'date day workdate shiftdate absencedate productiondate period week weekstart month datum tag',
  ),
  from: [
    ...words(START),
    ...combine(START, 'date datetime timestamp at'),
    ...words('started startedat datefrom firstday failedat failed downat von beginn'),
    ...combine('absence leave downtime failure breakdown period', 'start startdate'),
  ],
  to: [
    ...words(END),
    ...combine(END, 'date datetime timestamp at'),
    ...words(
      'ended endedat until dateto lastday through repairedat repaired upat completed completedat finished bis ende',
    ),
    ...combine('absence leave downtime failure breakdown period', 'end enddate'),
  ],
  fromTime: [
    ...combine(START, 'time'),
    ...combine('downtime absence', 'starttime'),
    ...words('timefrom startzeit'),
  ],
  toTime: [
    ...combine(END, 'time'),
    ...combine('downtime absence', 'endtime'),
    ...words('timeto endzeit'),
  ],
  duration: [
    ...combine('duration downtime', 'min mins minutes h hrs hours s sec seconds days'),
    ...words(
      'duration hours hrs hoursabsent absencehours hoursworked minutes mins downtime days dauer stunden',
    ),
  ],
  due: words(
    'due duedate dueat deliverydate requesteddate requireddate needby promiseddate shipdate deadline liefertermin',
  ),
  expires: words(
    'expires expiry expirydate expiration expirationdate expireson validuntil validto validthrough gultigbis',
  ),
  issued: words(
    'issued issuedate issuedon granted grantedon certified certifiedon certificationdate obtained validfrom completed completedon',
  ),
  time: words('time timestamp datetime reported reportedat reportedon'),
  known: words(
    'known reported reportedat reportedon placed placedat orderdate ordered created createdat createdon requestedon submitted',
  ),
  order: [...combine('order salesorder po so', NUMBERED), ...words('order salesorder auftrag id')],
  absence: [...combine('absence leave request', NUMBERED)],
} satisfies Record<string, string[]>;

export type FieldName = keyof typeof HEADERS;

/** Names that users may give a field in --map and --set, beside its own. */
export const ALIASES: Record<string, FieldName> = {
  start: 'from',
  end: 'to',
  hours: 'duration',
  startTime: 'fromTime',
  endTime: 'toTime',
  product: 'material',
  expiry: 'expires',
  placed: 'known',
  reported: 'known',
};
