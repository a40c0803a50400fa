const js = require("@eslint/js");
const globals = require("globals");

// These scripts are joined end to end and share one scope, so they cannot be checked one by one.
// The list is closed: new JavaScript is a module, ending in .mjs.
const JOINED = [
  "systems/diffusion/patches.js",
  "hosting/template/lesson.js",
  "teaching/static/{card,hand_in,pulse,question,sketch,workbook}.js",
  "ui/static/{common,controls,figure,keeping,link,picking,projector,status,store,toolbar}.js",
  "workbench/static/{editor,fitting,pairings,source}.js",
];

module.exports = [
  { ignores: [".*/", "build/", "dist/", ...JOINED.map((files) => `ecowidgets/${files}`)] },
  js.configs.recommended,
  { files: ["**/*.cjs", "tests/**"], languageOptions: { globals: globals.node } },
  { files: ["ecowidgets/**"], languageOptions: { globals: globals.browser } },
  { rules: { eqeqeq: ["error", "smart"], "prefer-const": "error", "no-var": "error" } },
];
