const { default: Sequencer } = require("@jest/test-sequencer");

/** The browser's tests are the longest, which jest cannot know on a first run. Left to the end, they would run alone. */
const SLOWEST = /built.(pane|playground|sidebar|excel)\.test/;

module.exports = class extends Sequencer {
  sort(tests) {
    return super.sort(tests).sort((a, b) => SLOWEST.test(b.path) - SLOWEST.test(a.path));
  }
};
