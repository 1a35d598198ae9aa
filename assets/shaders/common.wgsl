// What every quality shares: the view, the materials, the room's light and the tone map.
// src/view/rendering/pipelines.rs joins it to the other files here.

// Both are filled by src/view/rendering/view_uniform.rs.
struct ViewUniform {
    clip_from_world: mat4x4<f32>,
    shadow_from_world: mat4x4<f32>,
    eye: vec3<f32>,
    subject_distance: f32,
    // The direction through the middle of the viewport. `right` and `up` are how it changes to those edges.
    ahead: vec3<f32>,
    near: f32,
    right: vec3<f32>,
    backdrop: u32,
    up: vec3<f32>,
    // Its width, in inches.
    shadow_texel: f32,
    // The way that the camera looks, along which depths are measured.
    forward: vec3<f32>,
    // Its width at a depth of one inch.
    pixel: f32,
    // On the floor. With no plinth its size is 0.
    plinth_middle: vec2<f32>,
    plinth_half_size: vec2<f32>,
    // On the floor. The rest are from there: the left, right, back and front walls, and how far the engine reaches.
    room_middle: vec3<f32>,
    exposure: f32,
    walls: vec4<f32>,
    site_half_size: vec2<f32>,
    // These move clip space so that one tile of a large picture fills it. The depths are of the whole.
    tile_scale: vec2<f32>,
    tile_shift: vec2<f32>,
    // The tile's, in pixels.
    size: vec2<f32>,
    spotlight_count: u32,
    // The rest is for photographs. This sample's number, from 0.
    sample: u32,
    // The depth that is in focus, and the radius in pixels over which a sample of something far away is spread.
    focus: f32,
    spread: f32,
    // The middle of what the lamps' depth maps cover, and its radius.
    region: vec4<f32>,
    // Each is a box: its middle, then half its size and the breadth of its soft edge.
    spotlights: array<vec4<f32>, 2 * MOST_SPOTLIGHTS>,
    // Each has its direction, and its power.
    lamps: array<vec4<f32>, LAMPS>,
}

struct Material {
    colour_and_metallic: vec4<f32>,
    // The roughness along the grain and across it, the grain's tiles to an inch, and the glow.
    surface: vec4<f32>,
    grain: vec4<f32>,
}

struct SurroundingsUniform {
    matt: array<vec4<f32>, 9>,
    // Its direction, and its power.
    key_lamp: vec4<f32>,
    materials: array<Material, MATERIALS>,
}

// In the order of `Backdrop`.
const ROOM = 0u;
const GALLERY = 1u;
const TRANSPARENT = 3u;

const TAU = 6.2831853;
// The mean colour of the engine, which is what a part sees where it cannot see the room.
const NEIGHBOURS = vec3(0.46, 0.42, 0.33);
const LUMINANCE = vec3(0.2126, 0.7152, 0.0722);

@group(0) @binding(0) var<uniform> view: ViewUniform;
@group(1) @binding(0) var<uniform> surroundings: SurroundingsUniform;
@group(1) @binding(1) var markings: texture_2d_array<f32>;
@group(1) @binding(2) var grain: texture_2d<f32>;
@group(1) @binding(3) var environment: texture_2d<f32>;
@group(1) @binding(4) var trilinear_sampler: sampler;
// Reads one size of a texture, where `trilinear_sampler` blends two.
@group(1) @binding(5) var bilinear_sampler: sampler;
// The same, but it does not wrap from pole to pole.
@group(1) @binding(6) var environment_sampler: sampler;

override SPOTLIT: bool = false;

// A surface at one point.
struct Finish {
    colour: vec3<f32>,
    metallic: f32,
    roughness: vec2<f32>,
}

// From 0 to 1.
fn hash(place: vec2<f32>) -> f32 {
    var mixed = fract(place.xyx * 0.1031);
    mixed += dot(mixed, mixed.yzx + 33.33);
    return fract((mixed.x + mixed.y) * mixed.z);
}

// Where a direction is on the map of the room's light.
fn on_map(direction: vec3<f32>) -> vec2<f32> {
    return vec2(atan2(direction.z, direction.x + 1e-7) / TAU + 0.5, 0.5 - 0.5 * direction.y);
}

fn room_light(on_map: vec2<f32>, level: f32) -> vec3<f32> {
    return textureSampleLevel(environment, environment_sampler, on_map, level).rgb;
}

// The brightness of a matt white surface with nothing near it.
fn matt_light(n: vec3<f32>) -> vec3<f32> {
    let linear = surroundings.matt[0] + surroundings.matt[1] * n.x + surroundings.matt[2] * n.y + surroundings.matt[3] * n.z;
    let crossed = surroundings.matt[4] * (n.x * n.y) + surroundings.matt[5] * (n.y * n.z) + surroundings.matt[6] * (n.z * n.x);
    let squared = surroundings.matt[7] * (3.0 * n.y * n.y - 1.0) + surroundings.matt[8] * (n.x * n.x - n.z * n.z);
    return (linear + crossed + squared).rgb;
}

// The part of the light that is mirrored, by Schlick's rule. Metal pales at a glance, and what is rough gains less.
fn fresnel(finish: Finish, facing: f32) -> vec3<f32> {
    let head_on = mix(vec3(0.04), finish.colour, finish.metallic);
    let glance = 1.0 - saturate(facing);
    let squared = glance * glance;
    let at_a_glance = max(1.0 - 2.0 * finish.roughness.y, 0.7 * finish.metallic);
    return head_on + (max(vec3(at_a_glance), head_on) - head_on) * (squared * squared * glance);
}

// The light that leaves a surface, from what it mirrors and what falls on it. What is not mirrored is scattered.
fn leaving(finish: Finish, facing: f32, mirrored: vec3<f32>, falling: vec3<f32>) -> vec3<f32> {
    let part = fresnel(finish, facing);
    return part * mirrored + (1.0 - part) * (1.0 - finish.metallic) * finish.colour * falling;
}

// The grain repeats at two sizes, of which the larger is so many tiles.
const LARGE_GRAIN = 8.0;

// The marks of both sizes at a place in the grain, where a pixel covers so much of a tile.
fn marks_at(place: vec2<f32>, blur: f32) -> vec4<f32> {
    let level = log2(blur * f32(textureDimensions(grain).x)) - 0.5;
    let small = textureSampleLevel(grain, bilinear_sampler, place, level);
    let large = textureSampleLevel(grain, bilinear_sampler, place / LARGE_GRAIN, level - 3.0);
    return small - 0.5 + (large - 0.5) * vec4(0.35, 1.0, 0.3, 0.4);
}

// `marks` is the grain's texture less a half, times the material's share of each channel.
fn weathered(finish: Finish, marks: vec4<f32>) -> Finish {
    let tarnish = mix(vec3(0.75, 0.9, 1.1), vec3(0.4, 0.45, 0.52), finish.metallic) * marks.y;
    let colour = finish.colour * max(1.0 + tarnish + dot(marks.xzw, vec3(0.7, 0.6, 1.4)), vec3(0.1));
    return Finish(min(colour, vec3(1.0)), finish.metallic, finish.roughness * exp2(dot(marks, vec4(1.5, -1.6, 1.0, -3.0))));
}

// Outside the pools of light the room is dimmed, and within them a warm lamp shines from above the camera.
fn spotlit(light: vec3<f32>, at: vec3<f32>, normal: vec3<f32>, colour: vec3<f32>) -> vec3<f32> {
    if !SPOTLIT {
        return light;
    }
    var pool = 0.0;
    for (var index = 0u; index < view.spotlight_count; index++) {
        let extent = view.spotlights[2u * index + 1u];
        let outside = length(max(abs(at - view.spotlights[2u * index].xyz) - extent.xyz, vec3(0.0)));
        let within = 1.0 - smoothstep(0.0, extent.w, outside);
        pool = max(pool, within * within);
    }
    let facing = saturate(dot(normal, normalize(vec3(0.0, 0.35, 0.0) - view.forward)));
    let lamp = vec3(1.0, 0.93, 0.8) * colour * (0.15 * facing + 0.5 * pow(facing, 10.0));
    return light * mix(0.1, 1.0, pool) + lamp * pool;
}

// A toe and a long shoulder.
fn tone_curve(x: vec4<f32>) -> vec4<f32> {
    return saturate(1.06 * x * (2.6 * x + 0.16) / (x * (2.6 * x + 0.4) + 0.44));
}

// From linear light to what the picture shows. Highlights pale as a film's do, but those on brass keep some gold.
// tools/cycles.py has the same.
fn tone_map(light: vec3<f32>) -> vec3<f32> {
    let exposed = light * view.exposure;
    let x = mix(exposed, vec3(dot(exposed, LUMINANCE)), 0.06);
    let peak = max(max(x.r, x.g), max(x.b, 1e-6));
    let shown = tone_curve(vec4(x, peak));
    return mix(shown.rgb, x * (shown.a / peak), 0.4 * saturate(peak - 0.5));
}

struct Screen {
    @builtin(position) clip: vec4<f32>,
    // From −1 to 1 over the whole picture.
    @location(0) place: vec2<f32>,
}

// One triangle covers the picture. The first is at a depth of 0, and each of the next is nearer by so much.
const LAYER = 0.2;

@vertex
fn screen(@builtin(vertex_index) index: u32) -> Screen {
    let corner = index % 3u;
    let place = vec2(f32(corner & 1u), f32(corner >> 1u)) * 4.0 - 1.0;
    return Screen(vec4(place, f32(index / 3u) * LAYER, 1.0), (place - view.tile_shift) / view.tile_scale);
}

// It goes one inch deeper.
fn ray_through(place: vec2<f32>) -> vec3<f32> {
    return view.ahead + view.right * place.x + view.up * place.y;
}

const NOTHING = 1e9;

fn floor_depth(ray: vec3<f32>) -> f32 {
    let has_floor = view.backdrop == ROOM || (view.plinth_half_size.x > 0.0 && view.backdrop != TRANSPARENT);
    let height = view.eye.y - view.room_middle.y;
    return select(NOTHING, -height / ray.y, has_floor && ray.y < -1e-5 && height > 0.0);
}

fn from_plinth(at: vec3<f32>) -> f32 {
    let outside = max(abs(at.xz - view.plinth_middle) - view.plinth_half_size, vec2(0.0));
    return select(NOTHING, length(outside), view.plinth_half_size.x > 0.0);
}

// Even a transparent backdrop leaves this, by which a picture is known to have been drawn.
const TRACE = vec4(0.0, 0.0, 0.0004, 0.0);

// A dark gallery with a pool of light on the floor, or white, or nothing. `shadow` is how much light the floor keeps.
fn plain_backdrop(screen: Screen, shadow: f32) -> vec4<f32> {
    if view.backdrop != GALLERY {
        return select(vec4(vec3(0.4 + 0.6 * shadow), 1.0), TRACE, view.backdrop == TRANSPARENT);
    }
    let ray = ray_through(screen.place);
    let outside = min(from_plinth(view.eye + ray * floor_depth(ray)), 1e5);
    let pool = 1.0 / (1.0 + outside * outside * 0.00016);
    let colour = mix(vec3(0.0150, 0.0165, 0.0205), vec3(0.085, 0.078, 0.072) * shadow, pool * pool);
    // A little noise keeps so dark a gradient from showing bands.
    let noise = fract(52.983 * fract(dot(screen.clip.xy, vec2(0.06711, 0.00584))));
    return vec4(colour * (1.0 - 0.3 * dot(screen.place, screen.place)) * (0.975 + 0.05 * noise), 1.0);
}
