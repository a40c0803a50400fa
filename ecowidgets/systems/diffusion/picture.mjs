import { MUTED } from "../../ui/pictures/pen.mjs";
import { picture } from "../../ui/pictures/picture.mjs";
import { number } from "../../ui/static/numbers.mjs";
import { dishes } from "./dishes.mjs";
import { strip } from "./strip.mjs";

export default picture((pen, moment) => {
  const { now, facts } = moment;
  const { told, hurried } = (facts.cuts ? strip : dishes)(pen, moment);
  const total = `Total: ${number(now.total)} g`;
  const blurred = facts.schedule && !facts.interval;
  const remark = blurred ? "Zoom in to see each transfer" : hurried ? "Too fast to draw in full" : (facts.schedule ?? "");
  pen.text(total, 2, 12, { anchor: "start", bold: true });
  pen.text(remark, pen.width - 2, 12, { anchor: "end", colour: MUTED });
  return `${total}. ${told} ${remark}`;
});
