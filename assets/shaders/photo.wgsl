// One sample of a photograph, in four passes: the surfaces, their light, the running mean, and the tone map.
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

// A reflected ray is followed across the picture in so many steps.
const STEPS = 8;
// The radius of a rounded edge, in inches.
const ROUNDING = 0.035;
// Half the angle that one lamp fills.
const LAMP_SPREAD = 0.16;
// No sample is brighter, so that one glint cannot outweigh all the others.
const BRIGHTEST = 5.0;
// The widest that a sample is spread, in pixels.
const WIDEST_SPREAD = 24.0;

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

// One number that fills its line more evenly than either of those would.
fn even_chance(pixel: vec2<f32>, purpose: f32) -> f32 {
    return fract(chance(pixel, purpose, 0.0).x + 0.618034 * f32(view.sample));
}

fn in_disc(place: vec2<f32>) -> vec2<f32> {
    return sqrt(place.y) * vec2(cos(TAU * place.x), sin(TAU * place.x));
}

// The grain repeats at two sizes, of which the larger is so many tiles.
const LARGE_GRAIN = 8.0;
// Openness is kept in so many steps. One more marks the room, whose light is baked.
const OPEN = 14u;

fn pack_surface(surface: Surface, normal: vec3<f32>, marking: f32) -> vec4<u32> {
    let clear = unblackened(marking);
    let colour = surface.colour_and_metallic.rgb * clear * min(surface.material_and_clean.y, 1.0);
    let dither = (chance(surface.clip.xy, 0.0, f32(view.sample)).x - 0.5) / 255.0;
    let across = square_to(normal, surface.across_and_cut.xyz);
    let open = select(u32(saturate(surface.at_and_openness.w) * f32(OPEN) + 0.5), OPEN + 1u, surface.material_and_clean.y > 1.5);
    let kind = u32(surface.material_and_clean.x + 0.5) | open << 4u;
    return vec4(
        pack_normal(normal),
        pack_bytes(vec4(sqrt(colour) + dither, surface.colour_and_metallic.a)),
        pack_bytes(vec4(0.5 + 0.5 * across, 0.0)) | kind << 24u,
        pack2x16unorm(fract(surface.uv.zw / LARGE_GRAIN)),
    );
}

@fragment
fn surface_plain(surface: Surface) -> @location(0) vec4<u32> {
    return pack_surface(surface, normalize(surface.normal_and_layer.xyz), 0.0);
}

@fragment
fn surface_marked(surface: Surface) -> @location(0) vec4<u32> {
    let cut = engraved(surface, 1.0);
    return pack_surface(surface, cut.xyz, cut.w);
}

// What a pixel shows.
struct Point {
    at: vec3<f32>,
    normal: vec3<f32>,
    across: vec3<f32>,
    finish: Finish,
    glow: f32,
    // The level of the room's map that it mirrors.
    blur: f32,
    // Stands for the shadows, beyond the lamps' maps. It is more than 1 on the room.
    openness: f32,
}

fn depth_at(pixel: vec2<f32>) -> f32 {
    return view.near / max(textureSampleLevel(scene_depths, nearest_sampler, pixel / view.size, 0.0).r, view.near / NOTHING);
}

fn inside(pixel: vec2<f32>) -> vec2<i32> {
    return vec2<i32>(clamp(pixel, vec2(0.0), view.size - 1.0));
}

fn mean_at(pixel: vec2<f32>) -> vec4<f32> {
    return bitcast<vec4<f32>>(textureLoad(mean, inside(pixel), 0));
}

// The marks of both sizes at a place in the grain, where a pixel covers so much of a tile.
fn marks_at(place: vec2<f32>, blur: f32) -> vec4<f32> {
    let level = log2(blur * f32(textureDimensions(grain).x)) - 0.5;
    let small = textureSampleLevel(grain, bilinear_sampler, place, level);
    let large = textureSampleLevel(grain, bilinear_sampler, place / LARGE_GRAIN, level - 3.0);
    return small - 0.5 + (large - 0.5) * vec4(0.35, 1.0, 0.3, 0.4);
}

// The normal of a face that lies just over an edge from this point, or else this point's own.
fn over_the_edge(pixel: vec2<f32>, ray: vec3<f32>, depth: f32, normal: vec3<f32>) -> vec3<f32> {
    let inches = view.pixel * depth;
    let luck = chance(pixel, 1.0, f32(view.sample));
    let offset = floor(in_disc(luck) * ROUNDING / inches + chance(pixel, 2.0, f32(view.sample)));
    let place = offset * vec2(2.0, -2.0) / view.size / view.tile_scale;
    let apart = (ray + view.right * place.x + view.up * place.y) * depth_at(pixel + offset) - ray * depth;
    let other = unpack_normal(textureLoad(latest, inside(pixel + offset), 0).x);
    let is_edge = length(apart) < 2.0 * (ROUNDING + inches) && dot(other - normal, apart) > 0.0 && dot(other, normal) < 0.85;
    return select(normal, other, is_edge);
}

// `curving` is how far the normal turns in a pixel. On a thin rod each sample meets another part of the curve,
// and only a few would catch a sharp highlight.
fn blur_of(material: Material, curving: f32) -> f32 {
    return max(log2(40.0 * material.surface.x + 14.0 * curving), 0.6);
}

fn curving_at(pixel: vec2<f32>, normal: vec3<f32>) -> f32 {
    let left = unpack_normal(textureLoad(latest, inside(pixel - vec2(1.0)), 0).x);
    let right = unpack_normal(textureLoad(latest, inside(pixel + vec2(1.0)), 0).x);
    return min(distance(left, normal), distance(right, normal));
}

fn on_the_engine(pixel: vec2<f32>, ray: vec3<f32>, depth: f32) -> Point {
    let words = textureLoad(latest, vec2<i32>(pixel), 0);
    let material = surroundings.materials[words.z >> 24u & 15u];
    let own = unpack_normal(words.x);
    let other = over_the_edge(pixel, ray, depth, own);
    let marks = marks_at(unpack2x16unorm(words.w) * LARGE_GRAIN, view.pixel * depth * material.surface.z) * material.grain;
    let stored = unpack_bytes(words.y);
    // Hands and cloths keep the edges bright.
    let worn = 1.0 + 0.25 * saturate(1.0 - dot(own, other));
    let finish = weathered(Finish(stored.rgb * stored.rgb * worn, stored.a, material.surface.xy), marks);
    let across = square_to(own, 2.0 * unpack_bytes(words.z).xyz - 1.0);
    let bumps = across * (0.16 * marks.x + 0.07 * marks.z) + cross(own, across) * (0.1 * marks.y);
    let normal = normalize(own + 0.8 * other + 1.8 * bumps);
    return Point(view.eye + ray * depth, normal, square_to(normal, across), finish, material.surface.w, blur_of(material, curving_at(pixel, own)), f32(words.z >> 28u) / f32(OPEN));
}

fn on_the_floor(ray: vec3<f32>, depth: f32) -> Point {
    let at = view.eye + ray * depth;
    let stone = surroundings.materials[STONE];
    let flag = flagstone(at.xz, 0.5 * view.pixel * depth / max(-ray.y, 0.02));
    let marks = marks_at(at.xz * stone.surface.z + 5.0 * flag.y, view.pixel * depth * stone.surface.z) * stone.grain;
    let finish = weathered(Finish(stone.colour_and_metallic.rgb * flag.x, 0.0, stone.surface.xy), marks);
    // No flag lies quite level.
    let normal = normalize(vec3(0.012 * (flag.y - 0.5), 1.0, 0.012 * (fract(9.0 * flag.y) - 0.5) + 0.03 * marks.y));
    return Point(at, normal, square_to(normal, vec3(1.0, 0.0, 0.0)), finish, 0.0, blur_of(stone, 0.0), 1.0);
}

// How far before a point the nearest metal is, on the way to a lamp. The point is in the axes of that lamp's map.
fn in_the_way(seen: vec3<f32>, lamp: u32) -> f32 {
    let uv = seen.xy / view.region.w * vec2(0.5, -0.5) + 0.5;
    let nearest = textureSampleLevel(lamp_depths, nearest_sampler, uv, lamp, 0.0).r;
    return select(0.0, (2.0 * nearest - 1.0) * (view.region.w + LAMP_REACH) - seen.z, nearest > 0.0);
}

// 1 if a point sees a lamp, or else 0; and 1 if the lamp is on its side at all.
// If `is_soft`, a shadow is the softer, the further it has been thrown.
fn sees(point: Point, lamp: u32, aside: vec2<f32>, is_soft: bool) -> vec2<f32> {
    const WIDEST_PENUMBRA = 0.05;
    let toward = view.lamps[lamp].xyz;
    let facing = dot(toward, point.normal);
    let right = normalize(vec3(toward.z, 0.0, -toward.x));
    let axes = mat3x3(right, cross(toward, right), toward);
    let seen = (point.at + point.normal * (1.2 * view.shadow_texel) - view.region.xyz) * axes;
    // The point is moved over its own surface, so that it does not shade itself.
    let over = vec3(aside, -dot(aside, (point.normal * axes).xy) / max(facing, 0.25));
    var spread = view.shadow_texel;
    if is_soft {
        let widest = WIDEST_PENUMBRA * view.region.w;
        spread = clamp(LAMP_SPREAD * in_the_way(seen + over * widest, lamp), spread, widest);
    }
    let is_clear = in_the_way(seen + over * spread, lamp) < view.shadow_texel;
    let beyond = smoothstep(0.88, 0.96, max(abs(seen.x), abs(seen.y)) / view.region.w);
    return vec2(mix(f32(is_clear), point.openness, beyond), 1.0) * step(0.04, facing);
}

// How much of the light that would fall on a point gets there.
fn unshaded(point: Point, pixel: vec2<f32>) -> f32 {
    let facing = vec2<i32>(min(on_map(point.normal), vec2(0.999)) * vec2<f32>(FACINGS));
    let choice = i32(even_chance(pixel, 3.0) * f32(textureDimensions(lamp_choices).x));
    let lamps = textureLoad(lamp_choices, vec2(choice, facing.y * FACINGS.x + facing.x), 0);
    let aside = in_disc(chance(pixel, 4.0, f32(view.sample)));
    let other = vec2(aside.y, -aside.x);
    let sum = sees(point, lamps.x, aside, true) + sees(point, lamps.y, other, true)
        + sees(point, lamps.z, -aside, true) + sees(point, lamps.w, -other, true);
    return sum.x / max(sum.y, 1.0);
}

// A ray that the surface mirrors, from a facet whose slopes along and across the grain are as GGX has them.
// Part of the lesser roughness is left to the blur of the room's map.
fn mirrored_ray(point: Point, seen: vec3<f32>, luck: vec2<f32>) -> vec3<f32> {
    let even = 1.94 * (luck - 0.5);
    let slopes = point.finish.roughness * vec2(0.6, 1.0) * even * inverseSqrt(1.0 - even * even);
    let ray = reflect(seen, normalize(point.normal + cross(point.across, point.normal) * slopes.x + point.across * slopes.y));
    // One that goes into the surface comes out again from another facet, so no light is lost.
    return ray - 2.0 * min(dot(ray, point.normal), 0.0) * point.normal;
}

// Follows a ray across the picture's own depths. Returns the pixel that it meets, and 1 if there is one.
fn first_hit(point: Point, depth: f32, ray: vec3<f32>, luck: f32) -> vec3<f32> {
    let inches = view.pixel * depth;
    let start = to_clip(vec4(point.at + point.normal * (1.3 * inches), 1.0));
    let way = to_clip(vec4(ray, 0.0));
    let growth = pow(REFLECTION_REACH / 2.0, 1.0 / f32(STEPS));
    var far = 2.0 * inches * pow(growth, luck);
    var hit = vec3(0.0);
    let near = view.near;
    for (var step = 0; step < STEPS; step++) {
        let clip = start + way * far;
        let uv = clip.xy / clip.w * vec2(0.5, -0.5) + 0.5;
        let behind = clip.w - near / (textureSampleLevel(scene_depths, nearest_sampler, uv, 0.0).r + 1e-9);
        let is_in_sight = clip.w > 0.0 && all(abs(clip.xy) < vec2(clip.w));
        hit = select(hit, vec3(uv, 1.0), hit.z == 0.0 && is_in_sight && behind > 0.0 && behind < 0.5 * far + 1.5 * inches);
        far *= growth;
    }
    return hit * vec3(view.size, 1.0);
}

// What comes from a neighbour that is out of the picture, which is taken to be lit as this point is.
fn from_neighbour(facing: vec3<f32>, unshaded: f32) -> vec3<f32> {
    return NEIGHBOURS * matt_light(facing) * (0.09 + 0.7 * unshaded);
}

// What a ray brings from the room, or from a neighbour if the lamp that is nearest to it cannot be seen.
fn along_ray(point: Point, ray: vec3<f32>, aside: vec2<f32>, unshaded: f32) -> vec3<f32> {
    // That lamp must be clear of the surface.
    let raised = on_map(normalize(ray + point.normal * max(0.3 - dot(ray, point.normal), 0.0)));
    let cell = vec2<i32>(clamp(raised, vec2(0.0), vec2(0.999)) * vec2<f32>(LAMP_GRID));
    let seen = sees(point, u32(cell.y * LAMP_GRID.x + cell.x), 2.0 * aside, false);
    return mix(from_neighbour(-ray, unshaded), room_light(on_map(ray), point.blur), mix(unshaded, seen.x, seen.y));
}

// Of three rays, the first is also followed across the picture, and speaks for them all if it meets anything.
fn mirrored_light(point: Point, pixel: vec2<f32>, depth: f32, unshaded: f32) -> vec3<f32> {
    let seen = normalize(point.at - view.eye);
    let more = chance(pixel, 6.0, f32(view.sample));
    let luck = vec2(more.x, even_chance(pixel, 5.0));
    let aside = in_disc(more);
    let ray = mirrored_ray(point, seen, luck);
    let sum = along_ray(point, ray, aside, unshaded)
        + along_ray(point, mirrored_ray(point, seen, fract(luck + vec2(2.0, 1.0) / 3.0)), -aside, unshaded)
        + along_ray(point, mirrored_ray(point, seen, fract(luck + vec2(1.0, 2.0) / 3.0)), aside.yx, unshaded);
    let hit = first_hit(point, depth, ray, more.y);
    let there = mean_at(hit.xy);
    let met = select(from_neighbour(-ray, unshaded), there.rgb / there.a, view.sample > 0u && there.a > 0.2);
    return mix(sum / 3.0, met, hit.z);
}

fn pack_light(light: vec4<f32>, depth: f32) -> vec2<u32> {
    let spread = view.spread * abs(1.0 - view.focus / depth) / WIDEST_SPREAD;
    return vec2(pack2x16float(light.rg), pack2x16float(vec2(light.b, 0.0)) | pack_bytes(vec4(0.0, 0.0, light.a, spread)));
}

@fragment
fn light(screen: Screen) -> @location(0) vec2<u32> {
    let pixel = screen.clip.xy;
    let ray = ray_through(screen.place);
    var depth = depth_at(pixel);
    let is_floor = depth > 0.5 * NOTHING;
    var point: Point;
    if is_floor {
        depth = floor_depth(ray);
        if depth > 1e5 {
            return pack_light(select(vec4(0.0), vec4(0.3 * surroundings.matt[0].rgb, 1.0), view.backdrop == ROOM), NOTHING);
        }
        point = on_the_floor(ray, depth);
    } else {
        point = on_the_engine(pixel, ray, depth);
    }
    var lit = point.finish.colour * (light_on_room(point.normal) + point.glow);
    if point.openness <= 1.0 {
        let unshaded = unshaded(point, pixel);
        if is_floor && view.backdrop != ROOM {
            // A plain backdrop has only the shadow.
            return pack_light(vec4(0.0, 0.0, 0.0, 0.85 * (1.0 - unshaded) * (1.0 - unshaded)), depth);
        }
        // Metal darkens where no cloth would reach.
        point.finish.colour *= mix(1.0, 0.72 + 0.28 * min(2.0 * unshaded, 1.0), point.finish.metallic);
        let falling = matt_light(point.normal) * unshaded + 0.4 * from_neighbour(-point.normal, unshaded) * (1.0 - unshaded);
        let mirrored = mirrored_light(point, pixel, depth, unshaded);
        lit = leaving(point.finish, -dot(normalize(ray), point.normal), mirrored, falling) + point.glow * point.finish.colour;
    }
    let whole = spotlit(lit, point.at, point.normal, point.finish.colour);
    // A degenerate face may give no number at all, which would spoil its pixel for good.
    let brightness = max(whole.r, max(whole.g, whole.b)) * view.exposure;
    return pack_light(vec4(select(vec3(0.0), whole / max(brightness / BRIGHTEST, 1.0), brightness < 1e6), 1.0), depth);
}

struct Lit {
    light: vec4<f32>,
    // In pixels.
    spread: f32,
}

fn lit_at(pixel: vec2<f32>) -> Lit {
    let words = textureLoad(latest, inside(pixel), 0).xy;
    let more = unpack_bytes(words.y);
    return Lit(vec4(unpack2x16float(words.x), unpack2x16float(words.y & 0xffffu).x, more.z), more.w * WIDEST_SPREAD);
}

// Each sample sees through one point of the lens. It is spread a little where it is out of focus, to meet the others.
fn merged(pixel: vec2<f32>) -> vec4<f32> {
    const TAPS = 5;
    let own = lit_at(pixel);
    if view.spread == 0.0 {
        return own.light;
    }
    var sum = vec4(0.0);
    for (var tap = 0; tap < TAPS; tap++) {
        let offset = in_disc(chance(pixel, 7.0, f32(view.sample) * f32(TAPS) + f32(tap))) * own.spread;
        let other = lit_at(pixel + offset);
        // What is sharp does not bleed into what is not.
        sum += select(own.light, other.light, other.spread + 0.5 > 0.7 * length(offset));
    }
    return sum / f32(TAPS);
}

// A lens scatters a little of a highlight into the pixels round it.
fn glare(pixel: vec2<f32>) -> vec3<f32> {
    const TAPS = 2;
    let reach = min(0.012 * view.size.y * view.tile_scale.y, WIDEST_SPREAD);
    var sum = vec3(0.0);
    for (var tap = 0; tap < TAPS; tap++) {
        let luck = chance(pixel, 8.0, f32(view.sample) * f32(TAPS) + f32(tap));
        sum += lit_at(pixel + in_disc(vec2(luck.x, luck.y * luck.y * luck.y)) * reach).light.rgb;
    }
    return sum / f32(TAPS);
}

@fragment
fn accumulate(screen: Screen) -> @location(0) vec4<u32> {
    const GLARE = 0.04;
    let pixel = screen.clip.xy;
    let sharp = merged(pixel);
    let solid = vec4(mix(sharp.rgb, glare(pixel) * sharp.a, GLARE), sharp.a);
    let ghost = textureLoad(ghosts, vec2<i32>(pixel), 0);
    let sample = ghost + solid * (1.0 - ghost.a);
    return bitcast<vec4<u32>>(select(sample, mix(mean_at(pixel), sample, 1.0 / f32(view.sample + 1u)), view.sample > 0u));
}

// Tone-mapped, and in the square roots of its colours, where equal steps look about equal.
fn shown_at(pixel: vec2<f32>, vignette: f32) -> vec4<f32> {
    let sum = mean_at(pixel);
    return vec4(sqrt(tone_map(sum.rgb * vignette / max(sum.a, 1e-4))), sum.a);
}

// Neighbours that differ by no more than the samples' own noise are blended, as a camera's are. What is out of focus
// has no detail to lose, and is blended further.
fn smoothed(pixel: vec2<f32>, vignette: f32) -> vec4<f32> {
    const REACH = 2;
    const NOISE = 0.42;
    let own = shown_at(pixel, vignette);
    let blurred = saturate(lit_at(pixel).spread);
    let noise = NOISE * inverseSqrt(f32(view.sample + 1u)) * (1.0 + 2.5 * blurred);
    let width = mix(0.62, 1.3, blurred);
    var sum = vec4(0.0);
    var weights = 0.0;
    for (var tap = 0; tap < (2 * REACH + 1) * (2 * REACH + 1); tap++) {
        let offset = vec2<f32>(vec2(tap % (2 * REACH + 1), tap / (2 * REACH + 1)) - REACH);
        let other = shown_at(pixel + offset, vignette);
        let difference = vec4(other.rgb * other.a - own.rgb * own.a, other.a - own.a) / noise;
        let weight = exp(-0.5 * (dot(offset, offset) / (width * width) + dot(difference, difference) / 3.0));
        sum += vec4(other.rgb * other.a, other.a) * weight;
        weights += weight;
    }
    return vec4(sum.rgb / max(sum.a, 1e-6), sum.a / weights);
}

@fragment
fn present(screen: Screen) -> @location(0) vec4<f32> {
    let pixel = ((screen.place * view.tile_scale + view.tile_shift) * vec2(0.5, -0.5) + 0.5) * view.size;
    let picture = smoothed(pixel, select(1.0, 1.0 - 0.13 * dot(screen.place, screen.place), view.backdrop == ROOM));
    // Noise of about one step of the picture keeps the walls from showing bands.
    let shown = picture.rgb + (hash(floor(pixel)) - 0.5) * 0.006;
    let behind = select(plain_backdrop(screen, 1.0), vec4(0.0, 0.0, 0.0, 1.0), view.backdrop == ROOM);
    return vec4(shown * shown, 1.0) * picture.a + behind * (1.0 - picture.a);
}
