// What the tool, the years and the attendant's cloth have done to each pixel's surface, in a photograph.
// It is all found from the grain, in which every part has a place of its own, so it moves with the part.

// The radius of a rounded edge in inches: of paint or wood, and of bare metal.
const ROUNDING = vec2(0.14, 0.04);
// How far from a corner a cloth does not reach, in inches.
const UNWIPED = 0.22;

// What is the same each time that a pixel is lit.
struct WornFace {
    normal: vec3<f32>,
    across: vec3<f32>,
    // What its unevenness adds to the normal.
    bumps: vec3<f32>,
    finish: Finish,
    glow: f32,
    // The level of the room's map that it mirrors.
    blur: f32,
    openness: f32,
    // In inches, as they are at this place.
    rounding: f32,
    unwiped: f32,
    // From 0 to 1: how far an edge here has been knocked.
    nick: f32,
    // The same, if that has taken paint off iron.
    chip: f32,
}

// The grain at a place, less a half, with so many of its tiles to one of the large grain's.
// A pixel covers `blur` of a small tile. `repeats` is a whole number, so that there is no seam.
fn stains_at(place: vec2<f32>, repeats: f32, blur: f32) -> vec4<f32> {
    let scale = repeats / LARGE_GRAIN;
    let level = log2(blur * scale * f32(textureDimensions(grain).x)) - 0.5;
    return textureSampleLevel(grain, bilinear_sampler, place.yx * scale, level) - 0.5;
}

// Bare metal has patches of tarnish, the spots that fingers leave, and dust on whatever faces up.
// `amount` is from 0 to 1.
fn tarnished(finish: Finish, amount: f32, age: f32, up: f32, broad: vec4<f32>, close: vec4<f32>) -> Finish {
    const TARNISH = vec3(0.66, 0.61, 0.54);
    const SPOT = vec3(0.5, 0.45, 0.4);
    // A material's colour is its mean, so it is this much brighter where it is clean.
    const BETWEEN_STAINS = 1.3;
    const DUST = vec3(0.2, 0.18, 0.15);
    // What a film of oxide adds to the roughness of the oldest pieces.
    const DULLED = vec2(0.07, 0.03);
    let stain = 0.8 * broad.y + 0.25 * close.y + 0.2 * close.z + 0.3 * (age - 0.6);
    let patches = amount * smoothstep(-0.06, 0.24, stain);
    let spots = amount * smoothstep(0.24, 0.38, 0.5 * broad.z + 0.4 * close.z + 0.6 * stain);
    let dusty = amount * age * saturate(2.0 * up - 1.0) * saturate(0.15 - 0.6 * broad.y + 0.4 * close.z);
    let strongest = max(finish.colour.r, max(finish.colour.g, finish.colour.b));
    let clean = finish.colour * mix(1.0, min(BETWEEN_STAINS, 1.0 / max(strongest, 0.1)), amount);
    let stained = clean * mix(vec3(1.0), TARNISH, patches) * mix(vec3(1.0), SPOT, spots);
    let dulled = amount * smoothstep(0.5, 0.9, age) * DULLED;
    let roughness = finish.roughness * exp2(amount * (age - 0.5) * vec2(1.5, 0.5)) + 0.02 * patches + dulled;
    return Finish(mix(stained, DUST, dusty), finish.metallic * (1.0 - dusty), roughness);
}

// How far the normal turns in a pixel. From far off the next pixel is mostly another part, and says less of that.
fn curving_at(pixel: vec2<f32>, normal: vec3<f32>) -> f32 {
    let left = unpack_normal(textureLoad(latest, inside(pixel - vec2(1.0)), 0).x);
    let right = unpack_normal(textureLoad(latest, inside(pixel + vec2(1.0)), 0).x);
    return min(distance(left, normal), distance(right, normal)) * mix(1.0, 0.4, far_off());
}

// On a thin rod each sample meets another part of the curve, and only a few would catch a sharp highlight.
// At a glance a rough face draws a reflection out, but hardly widens it.
fn blur_of(roughness: f32, facing: f32, curving: f32) -> f32 {
    return max(log2(40.0 * roughness * max(facing, 0.2) + 10.0 * curving), 0.3);
}

fn worn_face(pixel: vec2<f32>, ray: vec3<f32>, depth: f32) -> WornFace {
    let words = textureLoad(latest, vec2<i32>(pixel), 0);
    let number = words.z >> 24u & 15u;
    let material = surroundings.materials[number];
    let normal = unpack_normal(words.x);
    let across = square_to(normal, 2.0 * unpack_bytes(words.z).xyz - 1.0);
    let stored = unpack_bytes(words.y).rgb;
    let metallic = metallic_in(words);
    let age = f32(words.y >> 28u) / AGES;

    let place = unpack2x16unorm(words.w) * LARGE_GRAIN;
    let tiles = view.pixel * depth * material.surface.z;
    let marks = marks_at(place, tiles) * material.grain;
    let broad = stains_at(place, 3.0, tiles);
    let close = stains_at(place, 13.0, tiles);
    let amount = tarnishing(material, metallic);
    let clean = weathered(Finish(stored * stored, metallic, material.surface.xy), marks);
    let finish = tarnished(clean, amount, age, normal.y, broad, close);

    // No face is quite true, and a scratch has a bright side.
    let wave = amount * (0.07 * broad.y + 0.25 * broad.w) + 0.1 * marks.y;
    let bumps = across * (0.16 * marks.x + 0.07 * marks.z + 0.3 * amount * broad.w) + cross(normal, across) * wave;
    let nick = smoothstep(0.1, 0.26, close.y + 0.6 * broad.z) * saturate(2.6 * material.grain.y);
    return WornFace(
        normal,
        across,
        bumps,
        finish,
        material.surface.w,
        blur_of(mix(material.surface.x, finish.roughness.x, amount), -dot(normalize(ray), normal), curving_at(pixel, normal)),
        f32(words.z >> 28u) / f32(OPEN),
        mix(ROUNDING.x, ROUNDING.y, metallic) * mix(0.8, 2.0, nick),
        UNWIPED * exp2(3.0 * broad.y + age - 0.3),
        nick,
        select(0.0, nick, number == IRON),
    );
}

// Hands and cloths keep the edges bright, and old oil gathers in the corners. Each share is from 0 to 1.
fn handled(face: WornFace, on_edge: f32, in_corner: f32) -> Finish {
    const OLD_OIL = vec3(0.16, 0.12, 0.08);
    const BARE_IRON = vec3(0.22, 0.2, 0.18);
    let rubbed = 1.0 + on_edge * mix(0.9, 0.1 - 0.6 * face.nick, face.finish.metallic);
    let colour = face.finish.colour * rubbed * mix(vec3(1.0), OLD_OIL, in_corner);
    let bare = on_edge * face.chip;
    return Finish(min(mix(colour, BARE_IRON, bare), vec3(1.0)), mix(face.finish.metallic, 1.0, bare), face.finish.roughness);
}
