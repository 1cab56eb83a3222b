// Hands each update to surface.js, which may load before or after this.
export default function (component) {
  window.pocdclLatest = component;
  window.pocdclShow?.(component);
}
