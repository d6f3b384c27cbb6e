import { fromCommaLocale, hasDecimalComma, toCommaLocale } from "../../taskpane/sheets/formula-locale";

test.each([
  ["=F(1.5, , {1,2.5;3,4})", "=F(1,5; ; {1\\2,5;3\\4})"],
  [
    '=F("a=1.5; b=1,2 ""{""", \'Q1.2, (it\'\'s)\'!A1:B2, 1e-3)',
    '=F("a=1.5; b=1,2 ""{"""; \'Q1.2, (it\'\'s)\'!A1:B2; 1e-3)',
  ],
  ["={DATE(2026,1,2),NORM.S.DIST(0.5)}", "={DATE(2026;1;2)\\NORM.S.DIST(0,5)}"],
])("%s is %s with a decimal comma", (english, local) => {
  expect(toCommaLocale(english)).toBe(local);
  expect(fromCommaLocale(local)).toBe(english);
});

test("locales are told apart by their decimal sign", () => {
  const locales = ["en_US", "en_GB", "ja_JP", "de_CH", "es_MX", "de_DE", "fr_FR", "pt_BR"];
  expect(locales.filter(hasDecimalComma)).toEqual(["de_DE", "fr_FR", "pt_BR"]);
});
