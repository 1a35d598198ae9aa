// The room's floor and walls, and the daylight on them. src/view/light/room.rs has its shape.
// Places here are from the middle of its floor.

// It comes in at the back and the left, too steeply to reach the engine.
const SUN = vec3(-0.42, 0.757, -0.5);
const SUNLIGHT = vec3(5.0, 4.4, 3.5);
const UP = vec3(0.0, 1.0, 0.0);

// Where a ray leaves the room, through a plane that is so far behind the wall: across from the nearest window's
// middle, its height, and how far it has gone.
fn way_out(at: vec3<f32>, ray: vec3<f32>, behind: f32) -> vec3<f32> {
    let walls = select(view.walls.xz - behind, view.walls.yw + behind, ray.xz > vec2(0.0));
    let far = (walls - at.xz) / (ray.xz + 1e-9);
    let out = at + ray * min(far.x, far.y);
    let along = select(out.x, out.z, far.x < far.y);
    return vec3((fract(along / (2.0 * BAY) + 0.25) - 0.5) * 2.0 * BAY, out.y, min(far.x, far.y));
}

// From 0 to 1. `soft` is the inches over which its edges are blurred, across and up.
fn in_window(place: vec2<f32>, soft: vec2<f32>) -> f32 {
    let top = SPRING + sqrt(max(HALF_WINDOW * HALF_WINDOW - place.x * place.x, 0.0));
    let within = vec3(HALF_WINDOW - abs(place.x), place.y - SILL, top - place.y) / soft.xyy;
    let parts = smoothstep(vec3(-1.0), vec3(1.0), within);
    return parts.x * parts.y * parts.z;
}

fn between_bars(place: vec2<f32>, soft: vec2<f32>) -> f32 {
    let from_bar = abs(fract((place - vec2(0.0, SILL)) / PANE + 0.5) - 0.5) * PANE;
    let clear = 1.0 - saturate((HALF_BAR + soft - from_bar) / (2.0 * soft));
    let faded = mix(clear, 1.0 - 2.0 * HALF_BAR / PANE, saturate(2.0 * soft / PANE));
    return faded.x * faded.y;
}

// `blur` is the inches that a pixel covers.
fn sunlight(at: vec3<f32>, normal: vec3<f32>, blur: f32) -> vec3<f32> {
    const HALF_DISC = 0.005;
    let wall = way_out(at, SUN, 0.0);
    let glass = way_out(at, SUN, REVEAL);
    let soft = vec2(HALF_DISC * abs(glass.z) + blur + 0.01);
    let past_wall = select(1.0, in_window(wall.xy, soft), wall.z > 0.0);
    return SUNLIGHT * (past_wall * in_window(glass.xy, soft) * between_bars(glass.xy, soft) * saturate(dot(normal, SUN)));
}

// The brightness of a matt white surface, from the windows alone. Each wall's row of them counts as its nearest one,
// and for more, the further off the row is.
fn window_light(at: vec3<f32>, normal: vec3<f32>) -> vec3<f32> {
    // The part of a window that its bars and its deep reveal leave, as it is seen from about the room.
    const CLEAR = 0.63;
    const AREA = 2.0 * HALF_WINDOW * (SPRING - SILL);
    let inward = max((at.xxzz - view.walls) * vec4(1.0, -1.0, 1.0, -1.0), vec4(0.0)) + REVEAL;
    let phase = TAU * (at.zx / (2.0 * BAY) - 0.25);
    let aside = (2.0 * BAY / TAU * sin(phase)).xxyy;
    let aside_squared = (0.2 * BAY * BAY * (1.0 - cos(phase))).xxyy;
    let up = 0.5 * (SILL + SPRING) + 20.0 - at.y;
    let squared = inward * inward + aside_squared + up * up + 0.25 * AREA;
    let facing = inward * normal.xxzz * vec4(-1.0, 1.0, -1.0, 1.0) - aside * normal.zzxx + up * normal.y;
    let each = inward * max(facing + 22.0, vec4(0.0)) / (squared * squared) * (1.0 + inward / (1.5 * BAY));
    return SKY * (dot(each, WINDOWS) * CLEAR * 2.0 * AREA / TAU);
}

// The same from every side, but without the sun. The skylight is over the engine.
fn light_on_room(at: vec3<f32>, normal: vec3<f32>) -> vec3<f32> {
    const SKYLIGHT_REACH = 260.0;
    const FROM_THE_FLOOR = vec3(1.0, 0.78, 0.55);
    let from_engine = max(abs(at.xz) - view.site_half_size, vec2(0.0));
    let near = 1.0 / (1.0 + dot(from_engine, from_engine) / (SKYLIGHT_REACH * SKYLIGHT_REACH));
    let overhead = matt_light(UP) * (0.75 * near * near * saturate(0.25 + 0.75 * normal.y));
    let thrown_back = surroundings.matt[0].rgb * mix(vec3(1.0), FROM_THE_FLOOR, 0.5 - 0.5 * normal.y);
    return window_light(at, normal) + overhead + thrown_back * (0.62 - 0.35 * saturate(normal.y));
}

// What is seen through the glass: the sky, and low down some trees, out of focus.
fn outdoors(ray: vec3<f32>) -> vec3<f32> {
    const TREES = vec3(1.4, 1.55, 1.25);
    let place = vec2(atan2(ray.z, ray.x + 1e-7), ray.y / length(ray.xz));
    let crowns = textureSampleLevel(grain, bilinear_sampler, place * (4.0 / TAU), 2.0).y - 0.5;
    let leaves = textureSampleLevel(grain, bilinear_sampler, place * (28.0 / TAU), 1.5).y - 0.5;
    let cover = smoothstep(-0.015, 0.015, 0.1 + 0.3 * crowns + 0.16 * leaves - place.y);
    return mix(SKY * 5.0, TREES * exp2(4.5 * leaves - 3.0 * crowns), cover);
}

// A guess at how much of the far wall the floor can mirror, where the engine may be in the way.
fn past_the_engine(at: vec3<f32>, ray: vec3<f32>) -> f32 {
    let way = normalize(ray.xz + 1e-9);
    let side = vec2(way.y, -way.x);
    let is_aside = smoothstep(0.7, 1.1, abs(dot(at.xz, side)) / dot(view.site_half_size, abs(side)));
    return mix(0.12, 1.0, max(is_aside, smoothstep(-20.0, 20.0, dot(at.xz, way))));
}

// What the polish of the floor mirrors. It draws each window out toward the eye.
fn mirrored_in_floor(at: vec3<f32>, ray: vec3<f32>) -> vec3<f32> {
    const SPREAD = vec2(0.045, 0.22);
    let out = way_out(at, ray, 0.0);
    let glass = in_window(out.xy, SPREAD * out.z + 1.0);
    return mix(0.15 * surroundings.matt[0].rgb, SKY * 3.6, glass) * past_the_engine(at, ray);
}

// One block of the floor, which is laid in herringbone.
struct Block {
    shade: vec3<f32>,
    // In inches along its grain and across it, from a start of its own.
    place: vec2<f32>,
    normal: vec3<f32>,
}

// `blur` is the inches that a pixel covers.
fn block_at(at: vec2<f32>, blur: f32) -> Block {
    const BREADTH = 4.5;
    const BREADTHS_LONG = 6.0;
    const JOINT = 0.06;
    let squares = vec2(at.x + at.y, at.x - at.y) * (sqrt(0.5) / BREADTH);
    let square = floor(squares);
    let diagonal = square.x - square.y + 0.5;
    let step = floor(diagonal - 2.0 * BREADTHS_LONG * floor(diagonal / (2.0 * BREADTHS_LONG)));
    let is_crossed = step >= BREADTHS_LONG;
    let first = square - select(vec2(step, 0.0), vec2(0.0, 2.0 * BREADTHS_LONG - 1.0 - step), is_crossed);
    let place = select(squares - first, (squares - first).yx, is_crossed) * BREADTH;
    let from_joint = min(place, vec2(BREADTHS_LONG, 1.0) * BREADTH - place);
    let joint = saturate(1.0 - min(from_joint.x, from_joint.y) / (JOINT + blur)) * JOINT / (JOINT + blur);
    let own = fract(hash(first * 7.0) * vec3(1.0, 17.0, 131.0)) - 0.5;
    let is_seen = saturate(1.3 - blur / BREADTH);
    let shade = 1.0 + is_seen * (own.x * vec3(0.45, 0.52, 0.6) + own.y * vec3(0.0, 0.08, 0.2) + select(-0.07, 0.07, is_crossed));
    // No block lies quite level.
    let normal = normalize(vec3(0.022 * is_seen * own.y, 1.0, 0.022 * is_seen * own.z));
    return Block(shade * (1.0 - 0.9 * joint), place + 300.0 * own.xz, normal);
}

// The floor's finish, with the grain of its wood and the wear of feet.
fn floor_finish(at: vec2<f32>, block: Block, blur: f32) -> Finish {
    const WORN_TILE = 420.0;
    let oak = surroundings.materials[OAK];
    let wood = marks_at(block.place * oak.surface.z, blur * oak.surface.z) * oak.grain;
    let wear = textureSampleLevel(grain, bilinear_sampler, at / WORN_TILE, 0.0).y - 0.5;
    let colour = oak.colour_and_metallic.rgb * block.shade * (1.0 + wear * vec3(0.5, 0.62, 0.8));
    return weathered(Finish(colour, 0.0, oak.surface.xy), wood);
}

// How much lighter or darker the brickwork is than its mean. It is in Flemish bond.
fn brickwork(place: vec2<f32>, blur: f32) -> vec3<f32> {
    const COURSE = 3.0;
    const STRETCHER = 9.0;
    const HEADER = 4.5;
    const JOINT = 0.22;
    let course = floor(place.y / COURSE);
    let pairs = place.x / (STRETCHER + HEADER) + 0.5 * course;
    let along = fract(pairs) * (STRETCHER + HEADER);
    let is_header = along > STRETCHER;
    let up = fract(place.y / COURSE) * COURSE;
    let from_end = min(min(along, STRETCHER + HEADER - along), abs(along - STRETCHER));
    let in_joint = saturate((JOINT + blur - vec2(from_end, min(up, COURSE - up))) / (2.0 * blur));
    let own = hash(vec2(2.0 * floor(pairs) + f32(is_header), course) * 7.0) - 0.5;
    // The top of each brick catches the light, and the joint under it is in its shade.
    let lip = saturate(1.0 - abs(up - COURSE + 2.0 * JOINT) / (JOINT + blur));
    let shade = (1.0 + 0.22 * own + 0.15 * lip) * (1.05 - max(0.22 * in_joint.x, 0.38 * in_joint.y));
    return vec3(mix(1.0, shade, saturate(1.5 - 2.0 * blur / COURSE)));
}

// Polished wood has its grain, and mirrors the windows. `matt` is the light that would leave it otherwise.
fn on_furniture(at: vec3<f32>, normal: vec3<f32>, material: Material, matt: vec3<f32>, blur: f32) -> vec3<f32> {
    // The grain is coarser than the engine's, so that it shows across the room.
    const COARSER = 3.0;
    const DARKENED = vec3(0.55, 0.62, 0.75);
    const MIRRORED = 0.035;
    let place = vec2(at.x + at.z, at.y + (at.z - at.x) * abs(normal.y));
    let tiles = material.surface.z / COARSER;
    let marks = textureSampleLevel(grain, bilinear_sampler, place * tiles, log2(blur * tiles * f32(textureDimensions(grain).x))) - 0.5;
    let figure = exp2(2.0 * dot(marks, material.grain));
    let out = way_out(at, reflect(normalize(at + view.room_middle - view.eye), normal), 0.0);
    let windows = in_window(out.xy, vec2(material.surface.y * out.z + 1.0));
    return matt * DARKENED * figure + MIRRORED * mix(0.3 * surroundings.matt[0].rgb, SKY * 3.6, windows);
}

// The light that leaves the walls, the ceiling, the furniture or the glass. `open` is how much of the room the point sees.
fn wall_light(world: vec3<f32>, normal: vec3<f32>, material: u32, colour: vec3<f32>, blur: f32, open: f32) -> vec3<f32> {
    const ROUGH_TILE = 61.0;
    const STAINED_TILE = vec2(150.0, 260.0);
    let at = world - view.room_middle;
    let place = vec2(at.x + at.z, at.y + at.z * abs(normal.y));
    let stains = textureSampleLevel(grain, bilinear_sampler, place / STAINED_TILE, 0.0) - 0.5;
    let level = log2(blur * f32(textureDimensions(grain).x) / ROUGH_TILE);
    let rough = textureSampleLevel(grain, bilinear_sampler, place / ROUGH_TILE, level) - 0.5;
    let laid = select(vec3(1.0), brickwork(place + 0.8 * rough.yz, blur) * (1.0 + 0.35 * rough.z + 0.3 * rough.y), material == BRICK);
    let painted = colour * laid * (1.0 + stains.y * vec3(0.3, 0.34, 0.42) + 0.08 * stains.z);
    let matt = painted * (light_on_room(at, normal) * open + sunlight(at, normal, blur));
    let own = surroundings.materials[material];
    let is_polished = own.surface.y < 0.2;
    let lit = select(matt, on_furniture(at, normal, own, matt, blur) * open, is_polished);
    return select(lit, outdoors(world - view.eye), material == GLASS);
}
