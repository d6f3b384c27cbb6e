/* global HtmlService, SpreadsheetApp, Volcell_ */
/* eslint no-unused-vars: off -- Apps Script calls these by name. */

function onOpen() {
  SpreadsheetApp.getUi().createMenu("Volcell").addItem("Open the sidebar", "showVolcellSidebar").addToUi();
}

function showVolcellSidebar() {
  SpreadsheetApp.getUi().showSidebar(HtmlService.createHtmlOutputFromFile("sidebar").setTitle("Volcell"));
}

/** The sidebar's one way to the spreadsheet. */
function volcellWorkbook(method, args) {
  return Volcell_.answerSidebar(method, args);
}
