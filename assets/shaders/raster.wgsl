// Drafts and fine pictures, which are lit as they are drawn.

@group(2) @binding(0) var shadows: texture_depth_2d;
// The scene's depth as the camera sees it, for the shade in its crevices.
@group(2) @binding(1) var depths: texture_depth_2d;
@group(2) @binding(2) var depth_sampler: sampler_comparison;

override SHADOWS: bool = false;

// How much of the key lamp a point sees.
fn shadow_visibility(at: vec3<f32>, normal: vec3<f32>) -> f32 {
    if !SHADOWS {
        return 1.0;
    }
    let seen = (view.shadow_from_world * vec4(at + normal * view.shadow_texel * 3.0, 1.0)).xyz;
    let uv = seen.xy * vec2(0.5, -0.5) + 0.5;
    let spread = 1.7 / f32(textureDimensions(shadows).x);
    var sum = 0.0;
    for (var tap = 0; tap < 4; tap++) {
        let angle = f32(tap) * TAU / 4.0 + 0.4;
        sum += textureSampleCompareLevel(shadows, depth_sampler, uv + spread * vec2(cos(angle), sin(angle)), seen.z);
    }
    return mix(sum / 4.0, 1.0, smoothstep(0.85, 1.0, max(abs(seen.x), abs(seen.y))));
}

// How much of the room a point sees past what is close by. Points above the surface are tried against the
// camera's depths; one counts as occluded if something hides it, and would not if it came a little nearer.
fn ambient_occlusion(at: vec3<f32>, normal: vec3<f32>, toward_eye: vec3<f32>, away: f32) -> f32 {
    // With fewer, the foot of a pillar has several faint shadows in place of one soft one.
    const TAPS = 8;
    let reach = clamp(0.022 * away, 0.3, 5.0);
    let side = normalize(cross(normal, vec3(0.31, 0.83, 0.46)));
    let other = cross(normal, side);
    var occluded = 0.0;
    for (var tap = 0; tap < TAPS; tap++) {
        let angle = f32(tap) * 2.39996;
        let far = reach * mix(0.25, 1.0, f32(tap) / f32(TAPS - 1));
        let point = at + far * (0.6 * normal + 0.8 * (cos(angle) * side + sin(angle) * other));
        let seen = view.clip_from_world * vec4(point, 1.0);
        let nearer_by = view.clip_from_world * vec4(point + 4.0 * reach * toward_eye, 1.0);
        let uv = seen.xy / seen.w * vec2(0.5, -0.5) + 0.5;
        occluded += textureSampleCompareLevel(depths, depth_sampler, uv, nearer_by.z / nearer_by.w)
            - textureSampleCompareLevel(depths, depth_sampler, uv, seen.z / seen.w);
    }
    let open = 1.0 - saturate(occluded / f32(TAPS));
    return 0.14 + 0.86 * open * open;
}

// Light from the room, less what the neighbours shut out, and with what they throw back.
fn past_neighbours(light: vec3<f32>, open: f32) -> vec3<f32> {
    return open * (open * light + (1.0 - open) * NEIGHBOURS * surroundings.matt[0].rgb);
}

// In truth most of a window is hidden from any one part, so its glare is held down.
fn glimpsed(direction: vec3<f32>, blur: f32, most: f32) -> vec3<f32> {
    let light = room_light(on_map(direction), blur);
    return light * inverseSqrt(max(light.g / most, 1.0));
}

// With no shadows, and with the room well blurred, since there are few vertices to catch it.
fn roughly_lit(finish: Finish, normal: vec3<f32>, seen: vec3<f32>, open: f32, blur: f32) -> vec3<f32> {
    // The grain of metal gathers so much of its light from all that it faces.
    const GATHERED = 0.3;
    // The sheen at the far corner of a large face would otherwise be spread over all of it.
    const LEAST_FACING = 0.3;
    let falling = matt_light(normal);
    let mirrored = mix(glimpsed(reflect(seen, normal), blur, 0.4), falling, GATHERED * finish.metallic);
    return leaving(finish, max(-dot(seen, normal), LEAST_FACING), past_neighbours(mirrored, open), past_neighbours(falling, open));
}

fn finely_lit(surface: Surface, smooth_normal: vec3<f32>, marking: f32) -> vec4<f32> {
    // Whatever in the room is brighter is held down.
    const GLARE = 2.5;
    let at = surface.at_and_openness.xyz;
    let away = distance(at, view.eye);
    let seen = (at - view.eye) / away;
    let material = surroundings.materials[u32(surface.material_clean_and_age.x + 0.5)];
    let marks = (textureSample(grain, bilinear_sampler, surface.uv.zw) - 0.5) * material.grain;
    let finish = weathered(Finish(surface.colour_and_metallic.rgb, surface.colour_and_metallic.a, material.surface.xy), marks);
    let across = square_to(smooth_normal, surface.across_and_cut.xyz);
    let normal = normalize(smooth_normal + across * (0.2 * marks.x));

    let open = surface.at_and_openness.w * ambient_occlusion(at, normal, -seen, away);
    let shade = 1.0 - shadow_visibility(at, normal);
    let key = surroundings.key_lamp;
    // The grooves spread a reflection across themselves, which two looks at the room stand for.
    // On a rod that is a few pixels wide it is blurred further, or its highlight would break into stripes.
    let curving = length(fwidth(smooth_normal));
    let blur = clamp(log2(sqrt(material.surface.x * material.surface.y) + curving) + 5.0, 2.0, 4.0);
    let reflected = reflect(seen, normal);
    let spread = across * (1.2 * (finish.roughness.y - finish.roughness.x));
    let room = glimpsed(normalize(reflected + spread), blur, GLARE) + glimpsed(normalize(reflected - spread), blur, GLARE);
    let mirrored = 0.5 * room * (1.0 - 0.85 * shade * smoothstep(0.45, 0.85, dot(reflected, key.xyz)));
    let matt = matt_light(normal);
    let falling = max(matt - shade * key.w * saturate(dot(normal, key.xyz)), 0.35 * matt);
    let light = leaving(finish, -dot(seen, normal), past_neighbours(mirrored, open), past_neighbours(falling, open));
    let whole = (light + material.surface.w * finish.colour) * unblackened(marking);
    return vec4(tone_map(spotlit(whole, at, normal, finish.colour * unblackened(marking))), 1.0);
}

// Most faces have no markings. They have a shader of their own, because a software renderer pays
// for reading a texture even in a branch that is not taken.
@fragment
fn fine_plain(surface: Surface) -> @location(0) vec4<f32> {
    return finely_lit(surface, normalize(surface.normal_and_layer.xyz), 0.0);
}

@fragment
fn fine_marked(surface: Surface) -> @location(0) vec4<f32> {
    let cut = engraved(surface, 0.0);
    var lipped = surface;
    lipped.colour_and_metallic = on_lip(surface.colour_and_metallic, cut.lip);
    return finely_lit(lipped, cut.normal, cut.marking);
}

// A draft is lit at the corners of its faces, which leaves a software renderer little to do for each pixel.
struct Draft {
    @builtin(position) clip: vec4<f32>,
    // How much the grain shows is last.
    @location(0) colour: vec4<f32>,
    // Its place among the markings, its layer, and how many streaks of the grain it is across.
    @location(1) marking: vec4<f32>,
}

// A spotlight's edge may cross a face, so its shaders have the point and the normal as well.
struct SpotlitDraft {
    @builtin(position) clip: vec4<f32>,
    @location(0) light: vec3<f32>,
    @location(1) marking: vec3<f32>,
    @location(2) at: vec3<f32>,
    @location(3) normal: vec3<f32>,
    @location(4) colour: vec3<f32>,
}

fn draft_light(vertex: Vertex, at: vec3<f32>, normal: vec3<f32>) -> vec3<f32> {
    let finish = finish_of(vertex);
    let glow = surroundings.materials[vertex.finish.x].surface.w * finish.colour;
    return glow + roughly_lit(finish, normal, normalize(at - view.eye), openness(vertex, at, normal), 2.0 + 2.0 * finish.roughness.x);
}

@vertex
fn draft(vertex: Vertex) -> Draft {
    const STREAKS_AN_INCH = 22.0;
    let at = placed(vertex);
    let clip = to_clip(vec4(at, 1.0));
    let is_seen = saturate(1.0 - 1.5 * STREAKS_AN_INCH * view.pixel * clip.w);
    let streaked = 0.5 * is_seen * surroundings.materials[vertex.finish.x].grain.x;
    let marking = vec4(vertex.uv + vertex.marking_and_seed.xy, f32(vertex.finish.y), STREAKS_AN_INCH * grain_of(vertex).y);
    return Draft(clip, vec4(tone_map(draft_light(vertex, at, normal_of(vertex, at))), streaked), marking);
}

fn streaked(draft: Draft) -> vec3<f32> {
    let waves = abs(fract(draft.marking.w * vec3(1.0, 0.37, 0.143)) - 0.5);
    return draft.colour.rgb * (1.0 + draft.colour.a * (waves.x + waves.y + waves.z - 0.75));
}

@fragment
fn draft_plain(draft: Draft) -> @location(0) vec4<f32> {
    return vec4(streaked(draft), 1.0);
}

@fragment
fn draft_marked(draft: Draft) -> @location(0) vec4<f32> {
    let marking = textureSample(markings, bilinear_sampler, draft.marking.xy, i32(draft.marking.z + 0.5)).r;
    // The lower wall of an engraved stroke faces the sky.
    let lip = saturate(-dpdy(marking) * 0.5) * saturate(draft.colour.a * 20.0);
    return vec4(streaked(draft) * (unblackened(marking) + 2.0 * lip), 1.0);
}

@vertex
fn spotlit_draft(vertex: Vertex) -> SpotlitDraft {
    let at = placed(vertex);
    let normal = normal_of(vertex, at);
    let marking = vec3(vertex.uv + vertex.marking_and_seed.xy, f32(vertex.finish.y));
    return SpotlitDraft(to_clip(vec4(at, 1.0)), draft_light(vertex, at, normal), marking, at, normal, finish_of(vertex).colour);
}

@fragment
fn spotlit_draft_face(draft: SpotlitDraft) -> @location(0) vec4<f32> {
    let marking = textureSample(markings, bilinear_sampler, draft.marking.xy, i32(draft.marking.z + 0.5)).r;
    return vec4(tone_map(spotlit(draft.light, draft.at, normalize(draft.normal), draft.colour)) * unblackened(marking), 1.0);
}

struct Ribbon {
    @builtin(position) clip: vec4<f32>,
    @location(0) colour: vec3<f32>,
    // In inches: how far it is from the piece's axis, half the piece's breadth, and a pixel's.
    @location(1) widths: vec3<f32>,
}

@vertex
fn ribbon(vertex: Vertex) -> Ribbon {
    // The ribbon reaches so many pixels past the piece, to take in every pixel that the piece touches.
    const MARGIN = 0.9;
    let at = ribbon_end(vertex);
    let seen = normalize(at - view.eye);
    let section = ribbon_section(vertex, seen);
    let pixel = view.pixel * dot(at - view.eye, view.forward);
    let out = (section.half + MARGIN * pixel) * section.hand;
    let finish = finish_of(vertex);
    let open = openness(vertex, at, section.normal) * select(0.8, 0.7, SHADOWS);
    let light = spotlit(roughly_lit(finish, section.normal, seen, open, 4.0), at, section.normal, finish.colour);
    return Ribbon(to_clip(vec4(at + section.side * out, 1.0)), tone_map(light), vec3(out, section.half, pixel));
}

// Its opacity is the part of the pixel's width that the piece covers.
@fragment
fn ribbon_face(ribbon: Ribbon) -> @location(0) vec4<f32> {
    let pixels = ribbon.widths.xy / ribbon.widths.z;
    return vec4(ribbon.colour, saturate(min(pixels.x + 0.5, pixels.y) - max(pixels.x - 0.5, -pixels.y)));
}

// How much of the light the plinth leaves to the floor, for want of true shadows.
fn beside_plinth(at: vec3<f32>) -> f32 {
    let outside = from_plinth(at);
    return (outside + 1.0) / (outside + 4.0) * (outside + 22.0) / (outside + 30.0);
}

@fragment
fn no_backdrop() -> @location(0) vec4<f32> {
    return TRACE;
}

@fragment
fn plain_ground(screen: Screen) -> @location(0) vec4<f32> {
    let ray = ray_through(screen.place);
    let at = view.eye + ray * floor_depth(ray);
    let outside = min(from_plinth(at), 1e5);
    let thrown = mix(0.55, 1.0, shadow_visibility(at, vec3(0.0, 1.0, 0.0)));
    return plain_backdrop(screen, select(1.0 - exp(-outside / 4.0), outside / (outside + 5.0) * thrown, view.backdrop == GALLERY));
}

@vertex
fn draft_wall(vertex: Vertex) -> Draft {
    let at = placed(vertex);
    let glow = surroundings.materials[vertex.finish.x].surface.w;
    let light = finish_of(vertex).colour * (glow + light_on_room(at - view.room_middle, normal_of(vertex, at)));
    return Draft(to_clip(vec4(at, 1.0)), vec4(tone_map(light), 0.0), vec4(0.0));
}

@fragment
fn fine_wall(surface: Surface) -> @location(0) vec4<f32> {
    let at = surface.at_and_openness.xyz;
    let normal = normalize(surface.normal_and_layer.xyz);
    let colour = surface.colour_and_metallic.rgb;
    let light = wall_light(at, normal, u32(surface.material_clean_and_age.x + 0.5), colour, 0.5 * length(fwidth(at)), 0.9);
    return vec4(tone_map(spotlit(light, at, normal, colour)), 1.0);
}

// Where the ray through a place in the picture meets the floor.
struct FloorPoint {
    world: vec3<f32>,
    seen: vec3<f32>,
    // The inches that a pixel covers.
    blur: f32,
}

fn floor_point(place: vec2<f32>) -> FloorPoint {
    let ray = ray_through(place);
    let depth = min(floor_depth(ray), 1e5);
    let seen = normalize(ray);
    return FloorPoint(view.eye + ray * depth, seen, 0.7 * view.pixel * depth / max(-seen.y, 0.02));
}

fn floor_colour(point: FloorPoint, finish: Finish, normal: vec3<f32>, falling: vec3<f32>) -> vec3<f32> {
    let mirrored = mirrored_in_floor(point.world - view.room_middle, reflect(point.seen, normal));
    let light = leaving(finish, abs(point.seen.y), mirrored, falling) * beside_plinth(point.world);
    return tone_map(spotlit(light, point.world, UP, finish.colour));
}

@fragment
fn fine_floor(screen: Screen) -> @location(0) vec4<f32> {
    let point = floor_point(screen.place);
    let at = point.world - view.room_middle;
    let block = block_at(at.xz, point.blur);
    let falling = light_on_room(at, UP) * (0.7 + 0.3 * shadow_visibility(point.world, UP)) + sunlight(at, UP, point.blur);
    return vec4(floor_colour(point, floor_finish(at.xz, block, point.blur), block.normal, falling), 1.0);
}

struct DraftFloor {
    @builtin(position) clip: vec4<f32>,
    @location(0) place: vec2<f32>,
    @location(1) colour: vec3<f32>,
}

// A draft's floor is lit at the corners of a grid that lies over the picture. Each cell is two triangles.
@vertex
fn screen_grid(@builtin(vertex_index) index: u32) -> DraftFloor {
    const CORNERS = array(vec2(0u, 0u), vec2(1u, 0u), vec2(0u, 1u), vec2(0u, 1u), vec2(1u, 0u), vec2(1u, 1u));
    let cell = index / 6u;
    let corner = vec2(cell % FLOOR_GRID, cell / FLOOR_GRID) + CORNERS[index % 6u];
    let place = vec2<f32>(corner) * (2.0 / f32(FLOOR_GRID)) - 1.0;
    let point = floor_point(place);
    let oak = surroundings.materials[OAK];
    let finish = Finish(oak.colour_and_metallic.rgb, 0.0, oak.surface.xy);
    let colour = floor_colour(point, finish, UP, 0.9 * light_on_room(point.world - view.room_middle, UP));
    return DraftFloor(vec4(place * view.tile_scale + view.tile_shift, 0.0, 1.0), place, colour);
}

@fragment
fn draft_floor(draft: DraftFloor) -> @location(0) vec4<f32> {
    let point = floor_point(draft.place);
    let shade = block_at(point.world.xz - view.room_middle.xz, point.blur).shade;
    return vec4(draft.colour * (0.25 + 0.75 * shade), 1.0);
}
