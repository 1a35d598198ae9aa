// One sample of a photograph, in four passes: the surfaces, their light, the running mean, and the tone map.
// This file has the first, and what they share. The others are in photo_wear.wgsl, photo_light.wgsl and photo_mean.wgsl.
//
// The targets hold whole numbers, into which the floats are packed. WebGL2 can always draw into those, and can draw
// into floats only by an extension.

// A layer for each lamp: the depths of the engine as that lamp sees it.
@group(2) @binding(0) var lamp_depths: texture_2d_array<f32>;
@group(2) @binding(1) var scene_depths: texture_2d<f32>;
@group(2) @binding(2) var nearest_sampler: sampler;
// What the pass before has made: the surfaces, or their light.
@group(2) @binding(3) var latest: texture_2d<u32>;
// Of the samples so far. Its colour is multiplied by its opacity.
@group(2) @binding(4) var mean: texture_2d<u32>;
@group(2) @binding(5) var ghosts: texture_2d<f32>;
// A row for each way that a surface can face. Each texel has four lamps, chosen by what they would give it.
@group(1) @binding(7) var lamp_choices: texture_2d<u32>;

// The widest that a sample is spread, in pixels.
const WIDEST_SPREAD = 24.0;

// From 0 to 1, as a texel of the lamps' maps grows from the breadth of a rod to that of a wheel.
fn far_off() -> f32 {
    const INCHES = vec2(0.3, 1.6);
    return smoothstep(INCHES.x, INCHES.y, view.shadow_texel);
}

fn pack_bytes(parts: vec4<f32>) -> u32 {
    let bytes = vec4<u32>(saturate(parts) * 255.0 + 0.5);
    return bytes.x | bytes.y << 8u | bytes.z << 16u | bytes.w << 24u;
}

fn unpack_bytes(word: u32) -> vec4<f32> {
    return vec4<f32>(vec4(word, word >> 8u, word >> 16u, word >> 24u) & vec4(255u)) / 255.0;
}

// The sphere is folded flat, as an octahedron would be.
fn pack_normal(normal: vec3<f32>) -> u32 {
    let on_faces = normal / dot(abs(normal), vec3(1.0));
    let folded = (1.0 - abs(on_faces.yx)) * select(vec2(-1.0), vec2(1.0), on_faces.xy >= vec2(0.0));
    return pack2x16snorm(select(folded, on_faces.xy, on_faces.z >= 0.0));
}

fn unpack_normal(word: u32) -> vec3<f32> {
    let place = unpack2x16snorm(word);
    let z = 1.0 - abs(place.x) - abs(place.y);
    return normalize(vec3(place - min(z, 0.0) * select(vec2(1.0), vec2(-1.0), place >= vec2(0.0)), z));
}

// Two numbers from 0 to 1 that fill their square evenly as `step` goes on. Each pixel and each `purpose` starts elsewhere.
fn chance(pixel: vec2<f32>, purpose: f32, step: f32) -> vec2<f32> {
    let start = vec2(hash(pixel + 37.0 * purpose), hash(pixel.yx + 71.0 * purpose + 13.0));
    return fract(start + step * vec2(0.7548777, 0.5698403));
}

fn in_disc(place: vec2<f32>) -> vec2<f32> {
    return sqrt(place.y) * vec2(cos(TAU * place.x), sin(TAU * place.x));
}

// Openness is kept in so many steps. One more marks the room, whose light is baked.
const OPEN = 14u;
// And how metallic it is, in so many.
const METALLIC = 15.0;

fn pack_surface(surface: Surface, normal: vec3<f32>, marking: f32) -> vec4<u32> {
    let clear = unblackened(marking);
    let colour = surface.colour_and_metallic.rgb * clear * pow(min(surface.material_clean_and_age.y, 1.0), 0.25);
    let dither = (chance(surface.clip.xy, 0.0, f32(view.sample)).x - 0.5) / 255.0;
    let across = square_to(normal, surface.across_and_cut.xyz);
    let open = select(u32(saturate(surface.at_and_openness.w) * f32(OPEN) + 0.5), OPEN + 1u, surface.material_clean_and_age.y > 1.5);
    let kind = u32(surface.material_clean_and_age.x + 0.5) | open << 4u;
    let metallic = u32(surface.colour_and_metallic.a * METALLIC + 0.5);
    let age = u32(surface.material_clean_and_age.z * AGES + 0.5);
    return vec4(
        pack_normal(normal),
        pack_bytes(vec4(sqrt(colour) + dither, 0.0)) | metallic << 24u | age << 28u,
        pack_bytes(vec4(0.5 + 0.5 * across, 0.0)) | kind << 24u,
        pack2x16unorm(fract(surface.uv.zw / LARGE_GRAIN)),
    );
}

fn metallic_in(surface: vec4<u32>) -> f32 {
    return f32(surface.y >> 24u & 15u) / METALLIC;
}

@fragment
fn surface_plain(surface: Surface) -> @location(0) vec4<u32> {
    return pack_surface(surface, normalize(surface.normal_and_layer.xyz), 0.0);
}

@fragment
fn surface_marked(surface: Surface) -> @location(0) vec4<u32> {
    let cut = engraved(surface, 1.4);
    let wear = textureSample(grain, bilinear_sampler, 2.0 * surface.uv.zw).y - 0.5;
    // The figures were cut by hand, some more heavily than others, and some of the wax has come out of them.
    let weight = exp2(3.0 * wear);
    let filled = mix(0.5, 1.0, smoothstep(-0.2, 0.02, wear + 0.12 * (0.5 - surface.material_clean_and_age.z)));
    let worn = filled * pow(max(cut.marking, 1e-6), 1.0 / weight);
    var lipped = surface;
    lipped.colour_and_metallic = on_lip(surface.colour_and_metallic, cut.lip);
    return pack_surface(lipped, cut.normal, mix(cut.marking, worn, surface.across_and_cut.w));
}
