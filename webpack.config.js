const { excel } = require("./scripts/webpack/excel");
const { cli, lib } = require("./scripts/webpack/node");
const { sheets, sidebar } = require("./scripts/webpack/sheets");

module.exports = [cli, lib, excel, sheets, sidebar];
