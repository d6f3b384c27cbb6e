// scripts/webpack/pane.js bundles these files as their text.
declare module "*.css" {
  const text: string;
  export default text;
}

declare module "*.csv" {
  const text: string;
  export default text;
}
