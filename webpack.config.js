const { excel } = require("./scripts/webpack/excel");

module.exports = [...require("./scripts/webpack/node"), excel, ...require("./scripts/webpack/sheets")];
