// The two programs: concrete, and bars.

export const MODES = { shaded: 0, edges: 1, pick: 2, ghost: 3 };
export const ROD_SIDES = 8;

// A solid whose top lies above `cut` is moved out of sight. `nearer` decides which of two faces in
// one plane shows. To pick, each member is painted with its number plus one, a byte to a channel.
// A ghost is see-through: `ghostAlpha` is for the `chosen` member, then for the others.
export const CONCRETE = {
  vertex: `#version 300 es
    layout(location = 0) in vec3 position;
    layout(location = 1) in vec2 memberAndTop;
    layout(location = 2) in vec3 colour;
    uniform mat4 view;
    uniform float cut, nearer;
    out vec3 place;
    flat out vec3 paint;
    flat out float member;
    void main() {
      place = position;
      paint = colour;
      member = memberAndTop.x;
      gl_Position = memberAndTop.y > cut ? vec4(2, 2, 2, 1) : view * vec4(position, 1);
      gl_Position.z -= nearer;
    }`,
  fragment: `#version 300 es
    precision highp float;
    uniform int mode;
    uniform float chosen;
    uniform vec2 ghostAlpha;
    in vec3 place;
    flat in vec3 paint;
    flat in float member;
    out vec4 pixel;
    void main() {
      vec3 normal = normalize(cross(dFdx(place), dFdy(place)));
      if (mode == ${MODES.shaded}) {
        pixel = vec4(paint * dot(normal * normal, vec3(0.72, 0.87, 1.0)), 1);
      } else if (mode == ${MODES.edges}) {
        pixel = vec4(paint * 0.55, 1);
      } else if (mode == ${MODES.pick}) {
        pixel = vec4(mod(floor((member + 1.0) / vec3(1, 256, 65536)), 256.0) / 255.0, 1);
      } else {
        float alpha = member == chosen ? ghostAlpha.x : ghostAlpha.y;
        pixel = vec4(vec3(0.25, 0.3, 0.36) * alpha, alpha);
      }
    }`,
};

// One instance is one straight piece; its tube is made from the vertex number alone.
export const RODS = {
  vertex: `#version 300 es
    layout(location = 0) in vec3 start;
    layout(location = 1) in vec3 end;
    layout(location = 2) in float radius;
    layout(location = 3) in vec3 colour;
    uniform mat4 view;
    out vec3 normal;
    flat out vec3 paint;
    void main() {
      vec3 along = normalize(end - start + 1e-6);
      vec3 across = normalize(cross(along, abs(along.z) < 0.9 ? vec3(0, 0, 1) : vec3(1, 0, 0)));
      float turn = float(gl_VertexID / 2) * radians(360.0) / ${ROD_SIDES}.0;
      normal = cos(turn) * across + sin(turn) * cross(along, across);
      paint = colour;
      // Each piece runs on a little, to close the gap on the outside of a bend.
      vec3 centre = gl_VertexID % 2 == 0 ? start - along * radius * 0.25 : end + along * radius * 0.25;
      gl_Position = view * vec4(centre + normal * radius, 1);
    }`,
  fragment: `#version 300 es
    precision highp float;
    uniform vec3 eye;
    in vec3 normal;
    flat in vec3 paint;
    out vec4 pixel;
    void main() {
      pixel = vec4(paint * (0.45 + 0.65 * abs(dot(normalize(normal), eye))), 1);
    }`,
};
