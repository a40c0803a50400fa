import { luck } from "../../ui/pictures/crowds.mjs";
import { GLASS, SAND, oval } from "../../ui/pictures/pen.mjs";
import { picture } from "../../ui/pictures/picture.mjs";
import { number } from "../../ui/static/numbers.mjs";
import { YEAST } from "../organisms.mjs";

export default picture((pen, { now, facts }) => {
  const radius = Math.min(pen.width, pen.height - 20) / 2 - 2;
  const [x, y] = [pen.width / 2, radius + 2];
  pen.path(oval(x, y, radius), { fill: SAND, stroke: GLASS, width: 3 });
  const count = now.yeast / facts.per_cell;
  pen.group("yeast", (cells) => {
    for (let index = 0; index < count; index++) {
      const away = 0.9 * radius * Math.sqrt((index + 0.5) / facts.most);
      const size = (1.5 * radius * Math.sqrt(Math.min(count - index, 1))) / Math.sqrt(facts.most);
      cells.sprite(YEAST, { x: x + away * Math.cos(2.39996 * index), y: y + away * Math.sin(2.39996 * index), size, angle: 360 * luck(index), colour: facts.colour });
    }
  });
  const told = `${number(now.yeast)} units of yeast`;
  pen.text(told, x, pen.height - 3, { bold: true });
  return told;
});
