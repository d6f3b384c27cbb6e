module.exports = [...require("./scripts/webpack/node")];
