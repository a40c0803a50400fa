import { picture } from "../../ui/pictures/picture.mjs";
import { clamp, number } from "../../ui/static/numbers.mjs";
import { closeUp, percent } from "./closeup.mjs";
import { broth, grassland } from "./field.mjs";

/** @param {number} biomass */
const amount = (biomass) => (biomass < 1 ? "below 1" : number(Math.round(biomass)));

export default picture((pen, moment) => {
  const { now, facts, time } = moment;
  const width = pen.width - clamp(0.3 * pen.width, 134, 220) - 6;
  (facts.culture ? broth : grassland)(pen, moment, width);
  closeUp(pen, moment, width + 6);

  const counts = facts.culture
    ? [`Bacteria ${amount(now.herd)}`]
    : [`Antelope ${amount(now.herd)}`, `Grass ${amount(now.grass)}${facts.held ? " (held)" : ""}`];
  const season = facts.seasonal ? `${now.rain > 1e-6 ? "Wet" : "Dry"} season` : "";
  // The equations carry on below 1, and may even bring a population back.
  const lost = Object.keys(facts.extinct).filter((state) => facts.extinct[state] <= time)
    .map((state) => `${state === "resource" ? "Grass" : facts.culture ? "Culture" : "Herd"} counted as extinct`);
  pen.group("words", (words) => {
    for (const [row, count] of counts.entries()) words.text(count, 8, 16 + 16 * row, { anchor: "start", bold: true });
    if (width > 300) words.text(season, width - 60, 22, { anchor: "end" });
    else words.text(season, width - 4, 50, { anchor: "end" });
    for (const [row, news] of lost.entries()) words.text(news, width / 2, 0.6 * pen.height + 16 * row, { bold: true });
  });
  const shares = `${percent(now.breeding)} of the food goes to breeding`;
  return [...counts, `Condition ${now.condition.toFixed(2)}`, shares, season, ...lost].filter(Boolean).join(". ");
});
