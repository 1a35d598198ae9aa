// The light that leaves each pixel's surface, in one sample of a photograph.

// Metal is lit so many times in each sample, since its reflections are the noisiest part of the picture.
const ATTEMPTS = 4u;
// A reflected ray is followed across the picture in so many steps.
const STEPS = 9;
// Half the angle that one lamp fills.
const LAMP_SPREAD = 0.16;
// No sample is brighter, so that one glint cannot outweigh all the others.
const BRIGHTEST = 7.0;

// How often this pixel has been lit before, which chooses its random numbers.
var<private> attempt: f32;

// One number that fills its line more evenly than either of those would.
fn even_chance(pixel: vec2<f32>, purpose: f32) -> f32 {
    return fract(chance(pixel, purpose, 0.0).x + 0.618034 * attempt);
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
    // Stands for the shadows, beyond the lamps' maps.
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

// From what one pixel shows to what another does, which is so many pixels away.
fn apart_by(offset: vec2<f32>, pixel: vec2<f32>, ray: vec3<f32>, depth: f32) -> vec3<f32> {
    let place = offset * vec2(2.0, -2.0) / view.size / view.tile_scale;
    return (ray + view.right * place.x + view.up * place.y) * depth_at(pixel + offset) - ray * depth;
}

// The normal of a face that lies just over an edge from this point, or else this point's own.
fn over_the_edge(pixel: vec2<f32>, ray: vec3<f32>, depth: f32, normal: vec3<f32>, radius: f32) -> vec3<f32> {
    let inches = view.pixel * depth;
    let luck = chance(pixel, 1.0, attempt);
    let offset = floor(in_disc(luck) * min(radius / inches, WIDEST_SPREAD) + chance(pixel, 2.0, attempt));
    let apart = apart_by(offset, pixel, ray, depth);
    let other = unpack_normal(textureLoad(latest, inside(pixel + offset), 0).x);
    let is_edge = length(apart) < 2.0 * (radius + inches) && dot(other - normal, apart) > 0.0 && dot(other, normal) < 0.85;
    return select(normal, other, is_edge);
}

// 1 if this point is in a corner with the face at another pixel near it, where a cloth would not reach.
fn in_a_corner(pixel: vec2<f32>, ray: vec3<f32>, depth: f32, normal: vec3<f32>, reach: f32) -> f32 {
    let inches = view.pixel * depth;
    let offset = round(in_disc(chance(pixel, 11.0, attempt)) * min(reach / inches, WIDEST_SPREAD));
    let apart = apart_by(offset, pixel, ray, depth);
    return f32(length(apart) < 2.0 * reach && dot(apart, normal) > 0.3 * length(apart) + 0.2 * inches);
}

fn on_the_engine(pixel: vec2<f32>, ray: vec3<f32>, depth: f32, face: WornFace) -> Point {
    let other = over_the_edge(pixel, ray, depth, face.normal, face.rounding);
    let on_edge = saturate(1.0 - dot(face.normal, other));
    let finish = handled(face, on_edge, in_a_corner(pixel, ray, depth, face.normal, face.unwiped));
    let normal = normalize(face.normal + 0.8 * other + face.bumps);
    return Point(view.eye + ray * depth, normal, square_to(normal, face.across), finish, face.glow, face.blur, face.openness);
}

fn on_the_floor(ray: vec3<f32>, depth: f32, normal: vec3<f32>, finish: Finish) -> Point {
    return Point(view.eye + ray * depth, normal, square_to(normal, vec3(1.0, 0.0, 0.0)), finish, 0.0, 0.0, 1.0);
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
    let seen = (point.at + point.normal * (0.9 * view.shadow_texel) - view.region.xyz) * axes;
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
    let aside = in_disc(chance(pixel, 4.0, attempt));
    let other = vec2(aside.y, -aside.x);
    let sum = sees(point, lamps.x, aside, true) + sees(point, lamps.y, other, true)
        + sees(point, lamps.z, -aside, true) + sees(point, lamps.w, -other, true);
    return sum.x / max(sum.y, 1.0);
}

// A ray that the surface mirrors, from a facet whose slopes along and across the grain are as GGX has them.
// Part of the lesser roughness is left to the blur of the room's map.
fn mirrored_ray(point: Point, seen: vec3<f32>, luck: vec2<f32>) -> vec3<f32> {
    let even = 1.94 * (luck - 0.5);
    let steepness = inverseSqrt(1.0 - even * even);
    // A facet that is steep across the grain strays the more along it.
    let slopes = point.finish.roughness * vec2(0.65 * steepness.y, 1.0) * even * steepness;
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
// One that faces up is as often the iron of the bed.
fn from_neighbour(facing: vec3<f32>, unshaded: f32) -> vec3<f32> {
    const BED = vec3(0.1, 0.1, 0.09);
    // It is warmer than the engine's mean colour, since its own light has mostly come off brass.
    const METAL = vec3(0.52, 0.41, 0.26);
    // Light that has come deep in has been mirrored more than once.
    let lit = 0.004 + unshaded * (0.2 + 0.9 * min(unshaded, 0.33));
    return mix(METAL, BED, 0.9 * saturate(0.3 + 2.5 * facing.y)) * matt_light(facing) * lit;
}

// Whether a ray gets out to the room, by whether the lamp that is nearest to it can be seen.
fn gets_out(point: Point, ray: vec3<f32>, aside: vec2<f32>, unshaded: f32) -> f32 {
    // That lamp must be clear of the surface.
    let raised = on_map(normalize(ray + point.normal * max(0.14 - dot(ray, point.normal), 0.0)));
    let ring = dot(step(LAMP_RINGS, raised.yyy), vec3(1.0));
    let seen = sees(point, u32((ring + clamp(raised.x, 0.0, 0.999)) * LAMPS_A_RING), 2.0 * aside, false);
    return mix(unshaded, seen.x, seen.y);
}

// The room's light that comes along a ray, and the part of the ray that is stopped. One that is stopped on its way
// down has most often met a plate, a wheel or the bed, which mirrors it up toward the windows.
fn along_ray(point: Point, ray: vec3<f32>, aside: vec2<f32>, unshaded: f32) -> vec4<f32> {
    const METAL = vec3(0.72, 0.58, 0.38);
    // The more that a point is in the open, the likelier it is to be the bed, which is painted.
    let level_face = Finish(METAL, 1.0 - smoothstep(0.25, 0.58, unshaded), vec2(0.1));
    let clear = gets_out(point, ray, aside, unshaded);
    let rising = vec3(ray.x, abs(ray.y), ray.z);
    let is_mirrored_up = step(ray.y, 0.0) * (1.0 - clear) * gets_out(point, rising, aside, unshaded);
    // Deep among the wheels that face is shut in too.
    let part = fresnel(level_face, rising.y) * saturate(4.0 * unshaded);
    let from_below = room_light(on_map(rising), point.blur + 0.5) * part * is_mirrored_up;
    return vec4(room_light(on_map(ray), point.blur) * clear + from_below, 1.0 - clear - is_mirrored_up);
}

// The camera looks down on upright metal, and sees the dim floor in it. A level face looks up at the same metal, and
// sees the windows. This is how much brighter that makes what it mirrors.
fn seen_from_below(point: Point, ray: vec3<f32>, is_upright_metal: f32) -> f32 {
    // In paint, and in metal.
    const GAINS = vec2(3.0, 0.3);
    let looks_up = smoothstep(0.8, 0.95, point.normal.y) * saturate(4.0 * ray.y);
    return 1.0 + mix(GAINS.x, GAINS.y, point.finish.metallic) * is_upright_metal * looks_up;
}

// What a ray meets in the picture.
struct Met {
    // If it meets nothing, this is what a neighbour would send.
    light: vec3<f32>,
    // Each is 1 or 0.
    is_anything: f32,
    is_pier: f32,
}

fn met_by(point: Point, depth: f32, ray: vec3<f32>, luck: f32, unshaded: f32) -> Met {
    // However open this point is, a neighbour stands among others.
    const MOST_UNSHADED = 0.27;
    let neighbour = from_neighbour(-ray, min(1.25 * unshaded, MOST_UNSHADED));
    let hit = first_hit(point, depth, ray, luck);
    let there = mean_at(hit.xy);
    let words = textureLoad(latest, inside(hit.xy), 0);
    let is_upright = saturate(1.0 - 2.0 * abs(unpack_normal(words.x).y));
    let is_known = hit.z > 0.0 && view.sample > 0u && there.a > 0.2;
    let light = there.rgb / there.a * seen_from_below(point, ray, is_upright * metallic_in(words));
    let is_pier = hit.z * is_upright * f32((words.z >> 24u & 15u) == IRON);
    return Met(select(neighbour, light, is_known), hit.z, is_pier);
}

// From far off a texel of the lamps' maps is as large as a wheel, and they miss what one wheel hides from the next.
// This is what is left of the room's light, part of it having come by way of that other wheel.
fn past_small_parts(point: Point) -> vec3<f32> {
    const AMONG_WHEELS = vec3(0.57, 0.49, 0.37);
    // Steel is mostly rods, which stand among other rods.
    const AMONG_RODS = vec3(0.9);
    let missed = far_off() * point.finish.metallic;
    let is_steel = smoothstep(0.55, 0.9, point.finish.colour.b / max(point.finish.colour.r, 0.01));
    return mix(vec3(1.0), mix(AMONG_WHEELS, AMONG_RODS, is_steel), missed * saturate(4.0 * (1.0 - point.openness)));
}

// The lamps' maps say how much of three rays is stopped. The first is followed across the picture, to find by what.
fn mirrored_light(point: Point, pixel: vec2<f32>, depth: f32, unshaded: f32) -> vec3<f32> {
    // The lamps' maps are coarse and lack the small parts, so deep among the wheels they let too much through.
    const TRULY_CLEAR = 0.3;
    let seen = normalize(point.at - view.eye);
    let more = chance(pixel, 6.0, attempt);
    let luck = vec2(more.x, even_chance(pixel, 5.0));
    let aside = in_disc(more);
    let ray = mirrored_ray(point, seen, luck);
    let sum = along_ray(point, ray, aside, unshaded)
        + along_ray(point, mirrored_ray(point, seen, fract(luck + vec2(2.0, 1.0) / 3.0)), -aside, unshaded)
        + along_ray(point, mirrored_ray(point, seen, fract(luck + vec2(1.0, 2.0) / 3.0)), aside.yx, unshaded);
    let met = met_by(point, depth, ray, more.y, unshaded);
    let from_room = sum.rgb * past_small_parts(point) * mix(TRULY_CLEAR, 1.0, saturate(4.0 * unshaded));
    // The picture cannot tell how thick a rod is, and so stops many a ray that would pass behind it. But a pier is
    // stout, and what a ray meets on leaving a level face is most often standing on that.
    let trusted = max(met.is_pier, mix(0.02, 0.75, smoothstep(0.8, 0.95, point.normal.y)));
    return mix((from_room + met.light * sum.a) / 3.0, met.light, trusted * met.is_anything);
}

fn pack_light(light: vec4<f32>, depth: f32) -> vec2<u32> {
    let spread = view.spread * abs(1.0 - view.focus / depth) / WIDEST_SPREAD;
    return vec2(pack2x16float(light.rg), pack2x16float(vec2(light.b, 0.0)) | pack_bytes(vec4(0.0, 0.0, light.a, spread)));
}

fn held_down(light: vec3<f32>) -> vec3<f32> {
    let brightness = max(light.r, max(light.g, light.b)) * view.exposure;
    // A degenerate face may give no number at all, which would spoil its pixel for good.
    return select(vec3(0.0), light / max(brightness / BRIGHTEST, 1.0), brightness < 1e6);
}

struct Sorted {
    @location(0) light: vec2<u32>,
    @builtin(frag_depth) layer: f32,
}

// Marks each pixel with the layer whose shader is to light it: the engine's, the walls' or the floor's.
// A software renderer pays for every branch of a shader, but not for a pixel that fails the test of depth.
@fragment
fn sort_pixels(screen: Screen) -> Sorted {
    let is_wall = textureLoad(latest, vec2<i32>(screen.clip.xy), 0).z >> 28u > OPEN;
    let is_floor = floor_depth(ray_through(screen.place)) < 1e5;
    let is_drawn = depth_at(screen.clip.xy) < 0.5 * NOTHING;
    let layer = select(select(0.0, FLOOR_LAYER, is_floor), select(ENGINE_LAYER, WALL_LAYER, is_wall), is_drawn);
    let nothing = select(vec4(0.0), vec4(0.3 * surroundings.matt[0].rgb, 1.0), view.backdrop == ROOM);
    return Sorted(pack_light(nothing, NOTHING), layer * LAYER);
}

fn leaving_the_engine(pixel: vec2<f32>, ray: vec3<f32>, depth: f32, face: WornFace) -> vec3<f32> {
    let point = on_the_engine(pixel, ray, depth, face);
    let unshaded = unshaded(point, pixel);
    let falling = matt_light(point.normal) * unshaded + 0.4 * from_neighbour(-point.normal, unshaded) * (1.0 - unshaded);
    let mirrored = mirrored_light(point, pixel, depth, unshaded);
    let light = leaving(point.finish, -dot(normalize(ray), point.normal), mirrored, falling) + point.glow * point.finish.colour;
    return held_down(spotlit(light, point.at, point.normal, point.finish.colour));
}

@fragment
fn light_engine(screen: Screen) -> @location(0) vec2<u32> {
    let depth = depth_at(screen.clip.xy);
    let ray = ray_through(screen.place);
    let face = worn_face(screen.clip.xy, ray, depth);
    var sum = vec3(0.0);
    for (var own = 0u; own < ATTEMPTS; own++) {
        attempt = f32(view.sample * ATTEMPTS + own);
        sum += leaving_the_engine(screen.clip.xy, ray, depth, face);
    }
    return pack_light(vec4(sum / f32(ATTEMPTS), 1.0), depth);
}

// How much of the room a point on a wall or the floor sees past what is close by.
fn unsheltered(at: vec3<f32>, normal: vec3<f32>, pixel: vec2<f32>, depth: f32) -> f32 {
    const TAPS = 4;
    let furthest = min(26.0, 0.8 * REFLECTION_REACH * view.pixel * depth);
    let side = square_to(normal, vec3(0.6, 0.0, 0.8));
    var sheltered = 0.0;
    for (var tap = 0; tap < TAPS; tap++) {
        let step = f32(view.sample) * f32(TAPS) + f32(tap);
        let disc = in_disc(chance(pixel, 9.0, step));
        let part = fract(chance(pixel, 10.0, 0.0).x + 0.618034 * step);
        let far = furthest * (0.05 + 0.95 * part * part);
        let clip = to_clip(vec4(at + far * (side * disc.x + cross(normal, side) * disc.y + 0.3 * normal), 1.0));
        let behind = clip.w - depth_at((clip.xy / clip.w * vec2(0.5, -0.5) + 0.5) * view.size);
        sheltered += f32(behind > view.pixel * depth && behind < 30.0);
    }
    return 1.0 - sheltered / f32(TAPS);
}

@fragment
fn light_wall(screen: Screen) -> @location(0) vec2<u32> {
    let pixel = screen.clip.xy;
    let depth = depth_at(pixel);
    let at = view.eye + ray_through(screen.place) * depth;
    let words = textureLoad(latest, vec2<i32>(pixel), 0);
    let normal = unpack_normal(words.x);
    let stored = unpack_bytes(words.y).rgb;
    let open = unsheltered(at, normal, pixel, depth);
    let light = wall_light(at, normal, words.z >> 24u & 15u, stored * stored, 0.3 * view.pixel * depth, open);
    return pack_light(vec4(held_down(spotlit(light, at, normal, stored * stored)), 1.0), depth);
}

@fragment
fn light_floor(screen: Screen) -> @location(0) vec2<u32> {
    attempt = f32(view.sample);
    let pixel = screen.clip.xy;
    let ray = ray_through(screen.place);
    let seen = normalize(ray);
    let depth = floor_depth(ray);
    let at = view.eye + ray * depth - view.room_middle;
    let blur = 0.3 * view.pixel * depth / sqrt(max(-seen.y, 0.02));
    let block = block_at(at.xz, blur);
    let point = on_the_floor(ray, depth, block.normal, floor_finish(at.xz, block, 2.0 * blur));
    let unshaded = unshaded(point, pixel);
    let open = unshaded * (0.5 + 0.5 * unshaded) * unsheltered(point.at, UP, pixel, depth);
    let falling = light_on_room(at, UP) * open + sunlight(at, UP, blur);

    let more = chance(pixel, 6.0, attempt);
    let mirrored = mirrored_ray(point, seen, vec2(more.x, even_chance(pixel, 5.0)));
    let room = mirrored_in_floor(at, reflect(seen, block.normal)) * saturate(1.6 * unshaded);
    let met = met_by(point, depth, mirrored, more.y, unshaded);
    let light = leaving(point.finish, -seen.y, mix(room, min(met.light, room + 1.0), met.is_anything), falling);
    return pack_light(vec4(held_down(spotlit(light, point.at, UP, point.finish.colour)), 1.0), depth);
}

// A plain backdrop has only the shadow.
@fragment
fn light_ground(screen: Screen) -> @location(0) vec2<u32> {
    attempt = f32(view.sample);
    let ray = ray_through(screen.place);
    let depth = floor_depth(ray);
    let shaded = 1.0 - unshaded(on_the_floor(ray, depth, UP, Finish()), screen.clip.xy);
    return pack_light(vec4(0.0, 0.0, 0.0, 0.85 * shaded * shaded), depth);
}
