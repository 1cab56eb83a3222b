// Paints one level. Zoomed out, it drops the second line and keeps the name legible.

const DETAIL_FROM_SCALE = 0.7;

function roundedBox(context, x, y, width, height, radius) {
  context.beginPath();
  context.roundRect(x - width / 2, y - height / 2, width, height, radius);
}

function paintLevel(context, x, y, node, look) {
  const { line, fill, badge } = look.roles[node.role];
  const [width, height] = node.extent;
  const font = (weight, size) => (context.font = `${weight} ${size}px ${look.font}`);
  context.save();
  if (node.lit) {
    roundedBox(context, x, y, width + 9, height + 9, 11);
    Object.assign(context, { strokeStyle: look.ink, lineWidth: 2 });
    context.stroke();
  }
  roundedBox(context, x, y, width, height, 8);
  Object.assign(context, { fillStyle: fill, strokeStyle: line, lineWidth: badge ? 2 : 1.2 });
  context.setLineDash(node.role === "deleted" ? [4, 3] : []);
  context.fill();
  context.stroke();

  Object.assign(context, { textAlign: "center", textBaseline: "middle", wordSpacing: "2px" });
  context.fillStyle = node.role === "deleted" ? line : look.ink;
  const small = look.scale < DETAIL_FROM_SCALE;
  if (height < 30) {
    font(500, Math.min(17, 12 / Math.min(look.scale, 1)));
    context.fillText(`${node.label} · ${node.detail}`, x, y + 1);
  } else if (small) {
    font(700, 22);
    context.fillText(node.label, x, y + 2, width - 8);
  } else {
    font(700, look.scale < 1 ? 16.5 : 15);
    context.fillText(node.label, x, y - 7, width - 8);
    font(400, look.scale < 1 ? 14 : 12);
    context.fillText(node.detail, x, y + 10, width - 6);
  }

  if (badge) {
    const radius = small ? 11 : 8;
    const corner = [x + width / 2 - 2, y - height / 2 + 1];
    roundedBox(context, ...corner, 2 * radius, 2 * radius, radius);
    context.fillStyle = line;
    context.fill();
    context.fillStyle = look.paper;
    font(700, 1.4 * radius);
    context.fillText(badge, corner[0], corner[1] + 0.5);
  }
  context.restore();
}

function readLook(element) {
  const probe = element.appendChild(document.createElement("i"));
  const read = (role, variable) => {
    Object.assign(probe, { className: role }).style.color = `var(${variable})`;
    return getComputedStyle(probe).color;
  };
  const look = { ink: read("", "--ink"), paper: read("", "--paper"), roles: {} };
  for (const role of ["plain", "current", "conflict", "candidate", "saved", "deleted"]) {
    const [line, fill] = [read(role, "--line"), read(role, "--fill")];
    const badge = getComputedStyle(probe).getPropertyValue("--badge").slice(1, -1);
    look.roles[role] = { line, fill, badge };
  }
  probe.remove();
  return { ...look, font: getComputedStyle(element).fontFamily, scale: 1 };
}
