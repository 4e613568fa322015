// The ITU's maritime identification digits, as allocated in August 2025, after the ISO 3166 code if there is one.
const ALLOCATIONS = `
Adelie Land (France) 501; Afghanistan AF 401; Alaska (USA) 303; Albania AL 201; Algeria DZ 605; American Samoa AS 559;
Andorra AD 202; Angola AO 603; Anguilla AI 301; Antigua and Barbuda AG 304-305; Argentina AR 701; Armenia AM 216;
Aruba AW 307; Ascension Island AC 608; Australia AU 503; Austria AT 203; Azerbaijan AZ 423; Azores (Portugal) 204;
Bahamas BS 308-309 311; Bahrain BH 408; Bangladesh BD 405; Barbados BB 314; Belarus BY 206; Belgium BE 205;
Belize BZ 312; Benin DY 610; Bermuda BM 310; Bhutan BT 410; Bolivia BO 720; Bosnia and Herzegovina BA 478;
Botswana BW 611; Brazil BR 710; British Virgin Islands VG 378; Brunei Darussalam BN 508; Bulgaria BG 207;
Burkina Faso HV 633; Burundi BI 609; Cabo Verde CV 617; Cambodia KH 514-515; Cameroon CM 613; Canada CA 316;
Cayman Islands KY 319; Central African Republic CF 612; Chad TD 670; Chile CL 725; China CN 412-414;
Christmas Island CX 516; Cocos (Keeling) Islands CC 523; Colombia CO 730; Comoros KM 616 620; Cook Islands CK 518;
Costa Rica CR 321; Croatia HR 238; Crozet Archipelago (France) 618; Cuba CU 323;
Curaçao, Sint Maarten, Bonaire, Sint Eustatius and Saba 306; Cyprus CY 209-210 212; Czechia CZ 270;
Côte d'Ivoire CI 619; Democratic Republic of the Congo CD 676; Denmark DK 219-220; Djibouti DJ 621; Dominica DM 325;
Dominican Republic DO 327; Ecuador EC 735; Egypt EG 622; El Salvador SV 359; Equatorial Guinea GQ 631; Eritrea ER 625;
Estonia EE 276; Eswatini SZ 669; Ethiopia ET 624; Falkland Islands (Malvinas) FK 740; Faroe Islands FO 231; Fiji FJ 520;
Finland FI 230; France FR 226-228; French Guiana GF 745; French Polynesia PF 546; Gabon GA 626; Gambia GM 629;
Georgia GE 213; Germany DE 211 218; Ghana GH 627; Gibraltar GI 236; Greece GR 237 239-241; Greenland GL 331;
Grenada GD 330; Guadeloupe GP 329; Guatemala GT 332; Guinea GN 632; Guinea-Bissau GW 630; Guyana GY 750; Haiti HT 336;
Honduras HN 334; Hong Kong HK 477; Hungary HU 243; Iceland IS 251; India IN 419; Indonesia ID 525; Iran IR 422;
Iraq IQ 425; Ireland IE 250; Israel IL 428; Italy IT 247; Jamaica JM 339; Japan JP 431-432; Jordan JO 438;
Kazakhstan KZ 436; Kenya KE 634; Kerguelen Islands (France) 635; Kiribati KI 529; Kuwait KW 447; Kyrgyzstan KG 451;
Laos LA 531; Latvia LV 275; Lebanon LB 450; Lesotho LS 644; Liberia LR 636-637; Libya LY 642; Liechtenstein LI 252;
Lithuania LT 277; Luxembourg LU 253; Macao MO 453; Madagascar MG 647; Madeira (Portugal) 255; Malawi MW 655;
Malaysia MY 533; Maldives MV 455; Mali ML 649; Malta MT 215 229 248-249 256; Marshall Islands MH 538; Martinique MQ 347;
Mauritania MR 654; Mauritius MU 645; Mexico MX 345; Micronesia FM 510; Moldova MD 214; Monaco MC 254; Mongolia MN 457;
Montenegro ME 262; Montserrat MS 348; Morocco MA 242; Mozambique MZ 650; Myanmar MM 506; Namibia NA 659; Nauru NR 544;
Nepal NP 459; Netherlands NL 244-246; New Caledonia NC 540; New Zealand NZ 512; Nicaragua NI 350; Niger NE 656;
Nigeria NG 657; Niue NU 542; North Korea KP 445; North Macedonia MK 274; Northern Mariana Islands MP 536;
Norway NO 257-259; Oman OM 461; Pakistan PK 463; Palau PW 511; Palestine PS 443; Panama PA 351-357 370-374;
Papua New Guinea PG 553; Paraguay PY 755; Peru PE 760; Philippines PH 548; Pitcairn PN 555; Poland PL 261;
Portugal PT 263; Puerto Rico PR 358; Qatar QA 466; Republic of the Congo CG 615; Romania RO 264;
Russian Federation RU 273; Rwanda RW 661; Réunion RE 660; Saint Helena SH 665; Saint Kitts and Nevis KN 341;
Saint Lucia LC 343; Saint Paul and Amsterdam Islands (France) 607; Saint Pierre and Miquelon PM 361;
Saint Vincent and the Grenadines VC 375-377; Samoa WS 561; San Marino SM 268; Sao Tome and Principe ST 668;
Saudi Arabia SA 403; Senegal SN 663; Serbia YU 279; Seychelles SC 664; Sierra Leone SL 667; Singapore SG 563-566;
Slovakia SK 267; Slovenia SI 278; Solomon Islands SB 557; Somalia SO 666; South Africa ZA 601; South Korea KR 440-441;
South Sudan SS 638; Spain ES 224-225; Sri Lanka LK 417; Sudan SD 662; Suriname SR 765; Sweden SE 265-266;
Switzerland CH 269; Syria SY 468; Taiwan TW 416; Tajikistan TJ 472; Tanzania TZ 674 677; Thailand TH 567;
Timor-Leste TL 550; Togo TG 671; Tonga TO 570; Trinidad and Tobago TT 362; Tunisia TN 672; Turkmenistan TM 434;
Turks and Caicos Islands TC 364; Tuvalu TV 572; Türkiye TR 271; USA US 338 366-369; Uganda UG 675; Ukraine UA 272;
United Arab Emirates AE 470-471; United Kingdom UK 232-235; United States Virgin Islands VI 379; Uruguay UY 770;
Uzbekistan UZ 437; Vanuatu VU 576-577; Vatican City VA 208; Venezuela VE 775; Vietnam VN 574; Wallis and Futuna WF 578;
Yemen YE 473 475; Zambia ZM 678; Zimbabwe ZW 679;
`;

const PLACES = new Map<number, { name: string; region?: string }>();
for (const [, name, region, ranges] of ALLOCATIONS.matchAll(/(\p{L}[^\d]*?) (?:([A-Z]{2}) )?([\d -]+);/gu)) {
  for (const range of ranges.split(" ")) {
    const [low, high = low] = range.split("-").map(Number);
    for (let code = low; code <= high; code++) PLACES.set(code, { name, region });
  }
}

export function isAllocated(code: number): boolean {
  return PLACES.has(code);
}

/** In English. */
export function countryName(code: number): string {
  return PLACES.get(code)?.name ?? "Unallocated";
}

export const regionOf = (code: number): string | undefined => PLACES.get(code)?.region;
