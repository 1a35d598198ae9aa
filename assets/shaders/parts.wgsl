// From a mesh's vertices to surfaces, with their markings. No varying is `flat`, since WebGL on Apple's devices
// is reported to rewrite the index buffers for those.

struct Vertex {
    @location(0) at: vec3<f32>,
    @location(1) coarse: vec3<f32>,
    @location(2) uv: vec2<f32>,
    @location(3) grain: vec2<f32>,
    @location(4) normal: vec4<f32>,
    @location(5) across: vec4<f32>,
    @location(6) finish: vec4<u32>,
    @location(7) row_x: vec4<f32>,
    @location(8) row_y: vec4<f32>,
    @location(9) row_z: vec4<f32>,
    @location(10) openness_and_slid: vec4<f32>,
    @location(11) marking_and_seed: vec3<f32>,
    @location(12) tint: vec4<f32>,
}

struct Surface {
    @builtin(position) clip: vec4<f32>,
    // The openness is a guess at how much of the room it sees.
    @location(0) at_and_openness: vec4<f32>,
    @location(1) normal_and_layer: vec4<f32>,
    // The direction across the grain, and how deep its markings are cut.
    @location(2) across_and_cut: vec4<f32>,
    @location(3) colour_and_metallic: vec4<f32>,
    // Its place among the markings, and in the grain.
    @location(4) uv: vec4<f32>,
    // Its material's number; how much of its colour the dirt leaves, which is 2 on the room; and its age.
    @location(5) material_clean_and_age: vec3<f32>,
}

fn to_world(vertex: Vertex, at: vec3<f32>) -> vec3<f32> {
    return vec4(at, 1.0) * mat3x4(vertex.row_x, vertex.row_y, vertex.row_z);
}

fn turned(vertex: Vertex, direction: vec3<f32>) -> vec3<f32> {
    return direction * mat3x3(vertex.row_x.xyz, vertex.row_y.xyz, vertex.row_z.xyz);
}

fn placed(vertex: Vertex) -> vec3<f32> {
    return to_world(vertex, mix(vertex.at, vertex.coarse, vertex.openness_and_slid.w));
}

// A direction has 0 for its fourth number.
fn to_clip(at: vec4<f32>) -> vec4<f32> {
    let clip = view.clip_from_world * at;
    return vec4(clip.xy * view.tile_scale + view.tile_shift * clip.w, clip.zw);
}

fn normal_of(vertex: Vertex, at: vec3<f32>) -> vec3<f32> {
    let normal = normalize(turned(vertex, vertex.normal.xyz));
    // Columns only a pixel or two apart lose their highlights, which would otherwise shimmer.
    let crowded = select(0.0, vertex.openness_and_slid.w, vertex.finish.y == FAR_COLUMN);
    return normalize(normal + 8.0 * crowded * crowded * normalize(view.eye - at));
}

fn openness(vertex: Vertex, at: vec3<f32>, normal: vec3<f32>) -> f32 {
    let survey = vertex.openness_and_slid;
    let open = saturate(survey.x + dot(survey.yz, normal.xz));
    // Whatever stands among the columns, behind the subject, has more of them between it and the light.
    let behind = smoothstep(1.04, 1.7, dot(at - view.eye, view.forward) / view.subject_distance);
    let own = vertex.normal.w * mix(0.3, 1.0, open) * select(1.0, 1.0 - 0.6 * behind, survey.x < 1.0);
    return select(mix(own, 0.5 + 0.5 * vertex.normal.w, vertex.tint.a), 1.0, vertex.finish.z == 1u);
}

// No two castings are quite of one colour. A tint is paint.
fn finish_of(vertex: Vertex) -> Finish {
    let material = surroundings.materials[vertex.finish.x];
    let seed = vertex.marking_and_seed.z;
    let metallic = material.colour_and_metallic.a;
    let own = 1.0 + metallic * (vec3(0.42, 0.46, 0.52) * seed + vec3(0.0, 0.12, 0.3) * (fract(17.0 * seed + 0.5) - 0.5));
    let colour = material.colour_and_metallic.rgb * own * select(1.0, vertex.normal.w, vertex.finish.z == 1u);
    let tint = vertex.tint;
    return Finish(mix(colour, tint.rgb * tint.rgb, tint.a), mix(metallic, 0.1, tint.a), material.surface.xy);
}

// In inches, however the instance has been drawn out.
fn grain_of(vertex: Vertex) -> vec2<f32> {
    let across = vertex.across.xyz;
    let stretch = length(turned(vertex, across)) + 1.0 - length(across);
    return vertex.grain * vec2(1.0, stretch) + vec2(173.0, 91.0) * vertex.marking_and_seed.z;
}

// An age is kept in so many steps.
const AGES = 15.0;

// How long it is since a piece was polished, from 0 to 1. The pieces of one part are somewhat alike.
fn age_of(vertex: Vertex, piece: f32) -> f32 {
    let part = fract(29.0 * vertex.marking_and_seed.z + 0.5);
    return round(AGES * mix(part, piece, 0.35)) / AGES;
}

// How far a material's bare metal tarnishes, from 0 to 1.
fn tarnishing(material: Material, metallic: f32) -> f32 {
    return metallic * saturate(2.6 * material.grain.y);
}

// Metal that was polished lately is pale, and with the years it goes brown.
fn patina(age: f32) -> vec3<f32> {
    const POLISHED = vec3(1.2, 1.25, 1.34);
    const NEGLECTED = vec3(0.7, 0.67, 0.62);
    return mix(POLISHED, NEGLECTED, smoothstep(0.15, 1.0, age));
}

// `piece` is its piece's own number, from 0 to 1.
fn surface_of(vertex: Vertex, at: vec3<f32>, normal: vec3<f32>, across_and_cut: vec4<f32>, piece: f32) -> Surface {
    let material = surroundings.materials[vertex.finish.x];
    let finish = finish_of(vertex);
    let age = age_of(vertex, piece);
    let colour = finish.colour * mix(vec3(1.0), patina(age), tarnishing(material, finish.metallic));
    return Surface(
        to_clip(vec4(at, 1.0)),
        vec4(at, openness(vertex, at, normal)),
        vec4(normal, f32(vertex.finish.y)),
        across_and_cut,
        vec4(colour, finish.metallic),
        vec4(vertex.uv + vertex.marking_and_seed.xy, grain_of(vertex) * material.surface.z),
        vec3(f32(vertex.finish.x), select(mix(0.45, 1.0, vertex.normal.w), 2.0, vertex.finish.z == 1u), age),
    );
}

@vertex
fn part(vertex: Vertex) -> Surface {
    let at = placed(vertex);
    let across_and_cut = vec4(turned(vertex, vertex.across.xyz), vertex.across.w);
    return surface_of(vertex, at, normal_of(vertex, at), across_and_cut, f32(vertex.finish.w) / 255.0);
}

@vertex
fn depth(vertex: Vertex) -> @builtin(position) vec4<f32> {
    return view.clip_from_world * vec4(placed(vertex), 1.0);
}

@vertex
fn caster(vertex: Vertex) -> @builtin(position) vec4<f32> {
    return view.shadow_from_world * vec4(placed(vertex), 1.0);
}

// A piece that is too thin for its faces to be drawn is a ribbon: see src/view/mesh/ribbons.rs.
// `at` and `coarse` are its ends. `normal` and `across` are the sides of its section, and `uv` their lengths.
fn ribbon_end(vertex: Vertex) -> vec3<f32> {
    return to_world(vertex, select(vertex.at, vertex.coarse, vertex.finish.w > 1u));
}

struct RibbonSection {
    // The way across it, and 1 or −1 for the edge that this corner is on.
    side: vec3<f32>,
    hand: f32,
    half: f32,
    normal: vec3<f32>,
    // The normals of a bar's two near faces, and the part of its breadth that the first takes.
    faces: mat2x3<f32>,
    first_share: f32,
}

// As it is seen along one direction.
fn ribbon_section(vertex: Vertex, seen: vec3<f32>) -> RibbonSection {
    let along = turned(vertex, vertex.coarse - vertex.at);
    let side = normalize(cross(along, seen) + vec3(1e-9));
    let sides = mat2x3(turned(vertex, vertex.normal.xyz), turned(vertex, vertex.across.xyz));
    let shown = abs(side * sides) * vertex.uv;
    let is_round = vertex.across.w > 0.5;
    // A bar shows its two near faces, each by its breadth. A rod is lit as the side that is toward the eye.
    let toward = sign(-seen * sides);
    let faces = mat2x3(sides[0] * toward.x, sides[1] * toward.y);
    let toward_eye = normalize(cross(cross(along, -seen), along) - 1e-9 * seen);
    return RibbonSection(
        side,
        select(-1.0, 1.0, (vertex.finish.w & 1u) == 1u),
        0.5 * select(shown.x + shown.y, length(shown), is_round),
        select(normalize(faces * shown.yx + 1e-6 * toward_eye), toward_eye, is_round),
        faces,
        shown.y / max(shown.x + shown.y, 1e-9),
    );
}

// For a photograph it has its true breadth, and the samples find how much that covers.
// Each sample shows one of a bar's faces, since a normal between the two would mirror what neither does.
@vertex
fn ribbon_part(vertex: Vertex) -> Surface {
    let end = ribbon_end(vertex);
    let section = ribbon_section(vertex, normalize(end - view.eye));
    let out = section.side * section.hand;
    let face = select(section.faces[1], section.faces[0], fract(0.618034 * f32(view.sample)) < section.first_share);
    let normal = normalize(select(face + 1e-6 * section.normal, section.normal + 1.2 * out, vertex.across.w > 0.5));
    let along = normalize(turned(vertex, vertex.coarse - vertex.at));
    return surface_of(vertex, end + out * section.half, normal, vec4(along, 0.0), 0.5);
}

@vertex
fn ribbon_caster(vertex: Vertex) -> @builtin(position) vec4<f32> {
    let toward_lamp = normalize(transpose(view.shadow_from_world)[2].xyz);
    let section = ribbon_section(vertex, -toward_lamp);
    return view.shadow_from_world * vec4(ribbon_end(vertex) + section.side * (section.hand * section.half), 1.0);
}

// The direction across the grain, square to the normal. Where there is none, any will do.
fn square_to(normal: vec3<f32>, across: vec3<f32>) -> vec3<f32> {
    return normalize(cross(normal, cross(across + vec3(0.0011, 0.0017, 0.0007), normal)));
}

// How much light a marking leaves. Figures are filled with black wax.
fn unblackened(marking: f32) -> f32 {
    let clear = 1.0 - marking;
    return 0.015 + 0.985 * clear * (0.35 + 0.65 * clear);
}

// Whatever is marked on a surface, at one point.
struct Engraving {
    // It is tilted down the walls of a cut.
    normal: vec3<f32>,
    marking: f32,
    // How far this is the lip of a cut, from −1 on one that overhangs to 1 on one that faces the sky.
    lip: f32,
}

// The wax lies below the surface, so the further wall of each stroke is seen over it.
fn engraved(surface: Surface, sharpening: f32) -> Engraving {
    // Half the breadth of a lip, on the layer.
    const LIP = vec2(0.0045, 0.013);
    // In inches.
    const WAX_SUNK = 0.014;
    const WALL_STAINED = 0.55;
    let uv = surface.uv.xy;
    let cut = surface.across_and_cut.w;
    let layer = i32(surface.normal_and_layer.w + 0.5);
    let normal = normalize(surface.normal_and_layer.xyz);
    let at = surface.at_and_openness.xyz;
    // How the point moves for a unit of the layer, each way, times `area`.
    let along_u = dpdx(at) * dpdy(uv.y) - dpdy(at) * dpdx(uv.y);
    let along_v = dpdy(at) * dpdx(uv.x) - dpdx(at) * dpdy(uv.x);
    let area = dpdx(uv.x) * dpdy(uv.y) - dpdy(uv.x) * dpdx(uv.y);
    let squares = vec2(dot(along_u, along_u), dot(along_v, along_v)) + 1e-30;
    let seen = normalize(at - view.eye);
    let sunk = seen * (WAX_SUNK * cut / max(-dot(seen, normal), 0.5));
    let on_wax = uv + sunk * mat2x3(along_u, along_v) * area / squares;

    let opening = textureSampleBias(markings, trilinear_sampler, uv, layer, -sharpening).r;
    let wax = textureSampleBias(markings, trilinear_sampler, on_wax, layer, -sharpening).r;
    let left = textureSample(markings, trilinear_sampler, uv - vec2(LIP.x, 0.0), layer).r;
    let right = textureSample(markings, trilinear_sampler, uv + vec2(LIP.x, 0.0), layer).r;
    let above = textureSample(markings, trilinear_sampler, uv - vec2(0.0, LIP.y), layer).r;
    let below = textureSample(markings, trilinear_sampler, uv + vec2(0.0, LIP.y), layer).r;
    // Lips that are too small to be seen would only make the strokes glitter.
    let is_seen = saturate(1.7 + 0.5 * sharpening - 0.6 * length(fwidth(uv) / LIP));
    let slope = vec2(right - left, below - above) * sign(area) * cut * is_seen;
    let tilt = mat2x3(along_u, along_v) * (slope * inverseSqrt(squares));
    let wall = max(opening - wax, 0.0) * cut * is_seen;
    let lip = clamp(1.2 * tilt.y - 0.9 * dot(tilt, seen), -1.0, 1.0);
    return Engraving(normalize(normal + 0.7 * tilt), opening - (1.0 - WALL_STAINED) * wall, lip);
}

// The graver leaves a rough lip, which scatters the light where it faces it, and is dark where it overhangs.
fn on_lip(colour_and_metallic: vec4<f32>, lip: f32) -> vec4<f32> {
    let colour = min(colour_and_metallic.rgb * (1.0 + 0.5 * lip), vec3(1.0));
    return vec4(colour, colour_and_metallic.a * (1.0 - 0.55 * saturate(lip)));
}

@fragment
fn ghost(surface: Surface) -> @location(0) vec4<f32> {
    // The haze of something that spins, marked by `Instance::hazy`.
    if surface.uv.x > 500.0 {
        return vec4(0.05 + 0.35 * surface.colour_and_metallic.rgb, 0.3);
    }
    let edge = 1.0 + dot(normalize(surface.at_and_openness.xyz - view.eye), normalize(surface.normal_and_layer.xyz));
    let shade = select(select(0.1, 1.5, view.backdrop == ROOM), 1.0, view.backdrop == GALLERY);
    return vec4(vec3(0.42, 0.46, 0.52) * shade, 0.012 + 0.1 * edge * edge * edge);
}
