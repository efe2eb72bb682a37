/** The zone abbreviations that PostgreSQL knows by default: an offset or a zone, then the names for it. */
const TABLE = `
  -10:00 HST TAHT; -09:30 MART; -09:00 AKST GAMT; -08:00 AKDT PST; -07:00 MST PDT; -06:00 CST MDT GALT;
  -05:00 ACT COT CDT EST PET; -04:00 BOT EDT AMT AST; -03:30 NFT NST;
  -03:00 BRA BRT CLST GFT PMST PYST UYT WGT ADT; -02:30 NDT; -02:00 BRST FNT PMDT UYST WGST; -01:00 EGT FNST AZOT;
  +00:00 EGST AZOST GMT UCT UT UTC Z ZULU WET; +01:00 WAT BST CET MET MEZ WETDST;
  +02:00 SAST IST BDST CEST CETDST EET MEST MESZ METDST; +03:00 EAT IDT EEST EETDST FET; +03:30 IRT;
  +04:00 MSD MUT RET SCT; +04:30 AFT; +05:00 PKT TJT UZT MUST MVT TFT; +05:45 NPT;
  +06:00 ALMT BDT BTT KGST PKST UZST XJT YEKST; +06:30 MMT; +07:00 ALMST ICT WAST CXT;
  +08:00 BNT BORT CCT HKT MYT PHT AWST WADT; +08:45 ACWST; +09:00 JAYT JST KST ULAST AWSST WDT PWT;
  +09:30 ACST CAST; +10:00 DDUT KDT AEST LIGT CHUT MPT PGT TRUT YAPT; +10:30 ACSST ACDT CADT LHST SADT;
  +11:00 AESST AEDT PONT VUT; +12:00 NZT FJT GILT MHT NZST TVT WAKT WFT; +12:45 CHAST; +13:00 FJST NZDT TOT;
  +13:45 CHADT; America/Argentina/Buenos_Aires ART ARST; America/Asuncion PYT; America/Caracas VET;
  America/Guyana GYT; America/Santiago CLT; Antarctica/Davis DAVT; Antarctica/Mawson MAWT; Asia/Anadyr ANAST ANAT;
  Asia/Ashgabat TMT; Asia/Baku AZST AZT; Asia/Bishkek KGT; Asia/Colombo LKT; Asia/Irkutsk IRKST IRKT;
  Asia/Kamchatka PETST PETT; Asia/Krasnoyarsk KRAST KRAT; Asia/Magadan MAGST MAGT; Asia/Novosibirsk NOVST NOVT;
  Asia/Omsk OMSST OMST; Asia/Singapore SGT; Asia/Tbilisi GEST GET; Asia/Ulaanbaatar ULAT;
  Asia/Vladivostok VLAST VLAT; Asia/Yakutsk YAKST YAKT; Asia/Yekaterinburg YEKT; Asia/Yerevan AMST;
  Atlantic/Stanley FKST FKT; Australia/Lord_Howe LHDT; Europe/Moscow MSK; Europe/Volgograd VOLT; Indian/Chagos IOT;
  Pacific/Easter EASST EAST; Pacific/Fakaofo TKT; Pacific/Kiritimati LINT; Pacific/Kosrae KOST; Pacific/Niue NUT;
  Pacific/Rarotonga CKT`;

const LONGEST = 6;

let zones: Map<string, string> | undefined;

/** The longest abbreviation that starts at `index`. */
export function findAbbreviation(text: string, index: number): { zone: string; length: number } | undefined {
  zones ??= new Map(
    TABLE.split(";").flatMap(entry => {
      const [zone = "", ...names] = entry.trim().split(" ");
      return names.map(name => [name, zone] as const);
    }),
  );
  const letters = /^[a-z]*/i.exec(text.slice(index, index + LONGEST))![0].toUpperCase();
  for (let length = letters.length; length > 0; length--) {
    const zone = zones.get(letters.slice(0, length));
    if (zone) return { zone, length };
  }
  return undefined;
}
