// The book and market of the RISK functions' examples.
export const EXAMPLE_MARKET =
  'MARKET.CREATE(100, {0.25,0.27;1,0.25}, 3%, , DATE(2026,3,16), , "name=ACME; currency=USD")';

export const EXAMPLE_TRADES =
  '{"id","underlying","product","quantity","type","strike","expiry","knockOut","shares","gearing";' +
  '"A1","ACME","ACCUMULATOR",1,"",90,"2026-09-16",105,500,2;"V1","ACME","VANILLA",20000,"put",90,"2026-09-16","","",""}';

export const EXAMPLE_TRADE =
  '{"product","type","strike","expiry","kind","barrier";"BARRIER","call",100,"6M","up-out",130}';
