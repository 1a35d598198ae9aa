// The engine's one material: metal under studio lamps that are computed, with no environment map.

// It is filled by src/view/rendering/view_uniform.rs.
struct ViewUniform {
    clip_from_world: mat4x4<f32>,
    shadow_from_world: mat4x4<f32>,
    eye: vec3<f32>,
    subject_distance: f32,
    // The direction through the middle of the viewport. `right` and `up` are how it changes to those edges.
    ahead: vec3<f32>,
    // Its height.
    floor: f32,
    right: vec3<f32>,
    backdrop: u32,
    up: vec3<f32>,
    // Its width, in inches.
    shadow_texel: f32,
    // The directions of the lamps. They go round with the camera, so that no view is left in the dark.
    key_lamp: vec3<f32>,
    soft_box: vec3<f32>,
    front_lamp: vec3<f32>,
    rim_lamp: vec3<f32>,
    camera_right: vec3<f32>,
    // On the floor. With no plinth its size is 0.
    plinth_middle: vec2<f32>,
    plinth_half_size: vec2<f32>,
    // These move clip space so that one tile of a large picture fills it. The depths are of the whole.
    tile_scale: vec2<f32>,
    tile_shift: vec2<f32>,
}

// In the order of `Backdrop`.
const GALLERY = 0u;
const TRANSPARENT = 2u;

@group(0) @binding(0) var<uniform> view: ViewUniform;
@group(1) @binding(0) var markings: texture_2d_array<f32>;
@group(1) @binding(1) var trilinear_sampler: sampler;
@group(1) @binding(2) var shadows: texture_depth_2d;
@group(1) @binding(3) var depth_sampler: sampler_comparison;
// The scene's depth as the camera sees it, for the shade in its crevices.
@group(1) @binding(4) var depths: texture_depth_2d;
// Reads one size of the markings, where `trilinear_sampler` blends two.
@group(1) @binding(5) var bilinear_sampler: sampler;

override SHADOWS: bool = false;
override FAR_COLUMN: u32 = 0u;

struct Vertex {
    @location(0) at: vec3<f32>,
    @location(1) coarse: vec3<f32>,
    @location(2) uv: vec2<f32>,
    @location(3) normal: vec4<f32>,
    @location(4) finish: vec4<u32>,
    @location(5) row_x: vec4<f32>,
    @location(6) row_y: vec4<f32>,
    @location(7) row_z: vec4<f32>,
    @location(8) openness_and_slid: vec4<f32>,
    @location(9) marking: vec2<f32>,
    @location(10) tint: vec4<f32>,
}

struct Surface {
    @builtin(position) clip: vec4<f32>,
    @location(0) at_and_u: vec4<f32>,
    @location(1) normal_and_v: vec4<f32>,
    @location(2) light: f32,
    // Colour, and how much of it is a mirror's.
    @location(3) @interpolate(flat) metal: vec4<f32>,
    @location(4) @interpolate(flat) layer: u32,
}

// In the order of `Metal`.
fn metal(index: u32) -> vec4<f32> {
    var metals = array(
        vec4(0.74, 0.48, 0.17, 0.88),
        vec4(0.46, 0.285, 0.115, 0.85),
        vec4(0.34, 0.335, 0.33, 0.88),
        vec4(0.075, 0.07, 0.07, 0.8),
        vec4(0.155, 0.15, 0.135, 0.4),
        vec4(0.20, 0.078, 0.032, 0.2),
        vec4(0.66, 0.53, 0.33, 0.0),
        vec4(1.0, 0.95, 0.84, 0.0),
        vec4(0.008, 0.008, 0.012, 0.0),
        vec4(0.86, 0.83, 0.74, 0.4),
        vec4(0.62, 0.61, 0.58, 0.0),
    );
    return metals[index];
}

fn placed(vertex: Vertex) -> vec3<f32> {
    let at = vec4(mix(vertex.at, vertex.coarse, vertex.openness_and_slid.w), 1.0);
    return vec3(dot(vertex.row_x, at), dot(vertex.row_y, at), dot(vertex.row_z, at));
}

fn surface_of(vertex: Vertex) -> Surface {
    let at = placed(vertex);
    let own = vertex.normal.xyz;
    var normal = normalize(vec3(dot(vertex.row_x.xyz, own), dot(vertex.row_y.xyz, own), dot(vertex.row_z.xyz, own)));
    // Columns only a pixel or two apart lose their highlights, which would otherwise shimmer.
    if vertex.finish.y == FAR_COLUMN {
        normal = normalize(mix(normal, normalize(view.eye - at), vertex.openness_and_slid.w));
    }
    let open = saturate(vertex.openness_and_slid.x + dot(vertex.openness_and_slid.yz, normal.xz));
    let light = vertex.normal.w * mix(0.2, 1.06, open);
    let untinted = metal(vertex.finish.x);
    let tint = vertex.tint;
    let uv = vertex.uv + vertex.marking;
    let clip = view.clip_from_world * vec4(at, 1.0);
    return Surface(
        vec4(clip.xy * view.tile_scale + view.tile_shift * clip.w, clip.zw),
        vec4(at, uv.x),
        vec4(normal, uv.y),
        mix(light, 0.4 + 0.6 * vertex.normal.w, tint.a),
        mix(untinted, vec4(tint.rgb * tint.rgb, 0.3), tint.a),
        vertex.finish.y,
    );
}

@vertex
fn part(vertex: Vertex) -> Surface {
    return surface_of(vertex);
}

@vertex
fn depth(vertex: Vertex) -> @builtin(position) vec4<f32> {
    return view.clip_from_world * vec4(placed(vertex), 1.0);
}

@vertex
fn caster(vertex: Vertex) -> @builtin(position) vec4<f32> {
    return view.shadow_from_world * vec4(placed(vertex), 1.0);
}

// How much of the key lamp a point sees.
fn shadow_visibility(at: vec3<f32>, normal: vec3<f32>) -> f32 {
    if !SHADOWS {
        return 1.0;
    }
    let seen = (view.shadow_from_world * vec4(at + normal * view.shadow_texel * 2.5, 1.0)).xyz;
    let uv = seen.xy * vec2(0.5, -0.5) + 0.5;
    let spread = 1.3 / f32(textureDimensions(shadows).x);
    var sum = 0.0;
    for (var tap = 0; tap < 5; tap++) {
        let angle = f32(tap) * 1.2566;
        sum += textureSampleCompareLevel(shadows, depth_sampler, uv + spread * vec2(cos(angle), sin(angle)), seen.z);
    }
    return mix(sum / 5.0, 1.0, smoothstep(0.85, 1.0, max(abs(seen.x), abs(seen.y))));
}

// How much of the room a point sees past what is close by. Points above the surface are tried against the
// camera's depths; one counts as occluded if something hides it, and would not if it came a little nearer.
fn ambient_occlusion(at: vec3<f32>, normal: vec3<f32>, toward_eye: vec3<f32>, away: f32) -> f32 {
    let reach = clamp(0.022 * away, 0.3, 5.0);
    let side = normalize(cross(normal, vec3(0.31, 0.83, 0.46)));
    let other = cross(normal, side);
    var occluded = 0.0;
    for (var tap = 0; tap < 8; tap++) {
        let angle = f32(tap) * 2.39996;
        let far = reach * (0.3 + 0.1 * f32(tap));
        let point = at + far * (0.6 * normal + 0.8 * (cos(angle) * side + sin(angle) * other));
        let seen = view.clip_from_world * vec4(point, 1.0);
        let nearer_by = view.clip_from_world * vec4(point + 4.0 * reach * toward_eye, 1.0);
        let uv = seen.xy / seen.w * vec2(0.5, -0.5) + 0.5;
        occluded += textureSampleCompareLevel(depths, depth_sampler, uv, nearer_by.z / nearer_by.w)
            - textureSampleCompareLevel(depths, depth_sampler, uv, seen.z / seen.w);
    }
    let open = 1.0 - saturate(occluded / 8.0);
    return 0.14 + 0.94 * open * open;
}

fn lamp(toward: vec3<f32>, lamp: vec3<f32>, edge: f32, core: f32) -> f32 {
    let near = saturate((dot(toward, lamp) - edge) / (core - edge));
    return near * near;
}

fn tone_map(colour: vec3<f32>) -> vec3<f32> {
    return saturate(colour * (2.51 * colour + 0.03) / (colour * (2.43 * colour + 0.59) + 0.14));
}

// The light that leaves a surface, if it sees so much of the key lamp.
fn reflected_light(surface: Surface, normal: vec3<f32>, seen: vec3<f32>, key: f32) -> vec3<f32> {
    let mirrored = reflect(seen, normal);
    // Tall soft boxes give a turned wheel its long highlights, so they are judged mostly by bearing.
    let level = normalize(mirrored * vec3(1.0, 0.35, 1.0));
    var room = 0.055 + 0.5 * lamp(mirrored, vec3(0.0, 1.0, 0.0), -0.25, 0.9);
    room += 2.3 * lamp(level, view.soft_box, 0.78, 0.995) * mix(0.15, 1.0, key);
    room += 0.40 * lamp(level, view.front_lamp, 0.35, 1.0) * mix(0.7, 1.0, key);
    let sheen = room + lamp(level, view.rim_lamp, 0.86, 0.99) * vec3(0.8, 0.95, 1.25);
    let matt = 0.15 + 0.09 * normal.y + 0.5 * max(dot(normal, view.key_lamp), 0.0) * key + 0.22 * max(dot(normal, view.front_lamp), 0.0);

    let grazing = 1.0 + dot(seen, normal);
    let glance = grazing * grazing * grazing * grazing;
    let colour = surface.metal.rgb * mix(vec3(matt), sheen, surface.metal.a) + sheen * surface.metal.a * (0.012 + 0.06 * glance);
    return colour * surface.light;
}

// How far a point is behind the camera and to its right, as parts of the subject's distance.
fn from_subject(at: vec3<f32>) -> vec2<f32> {
    let offset = (at - view.eye) / view.subject_distance;
    return vec2(dot(offset, normalize(view.ahead)), dot(offset, view.camera_right));
}

// The light falls off behind the subject and to its sides, as a photographer would have it.
fn fall_off(place: vec2<f32>) -> f32 {
    return 1.0 - select(0.76, 0.2, view.backdrop != GALLERY) * max(smoothstep(1.04, 1.7, place.x), 0.72 * smoothstep(0.16, 0.48, abs(place.y)));
}

fn engraving(marking: vec4<f32>) -> f32 {
    let clear = 1.0 - marking.r;
    return 0.015 + 0.985 * clear * (0.35 + 0.65 * clear);
}

fn lit(surface: Surface, engraved: f32) -> vec4<f32> {
    let at = surface.at_and_u.xyz;
    let normal = normalize(surface.normal_and_v.xyz);
    let away = distance(at, view.eye);
    let seen = (at - view.eye) / away;
    let colour = reflected_light(surface, normal, seen, shadow_visibility(at, normal)) * ambient_occlusion(at, normal, -seen, away);
    return vec4(tone_map(colour * engraved * fall_off(from_subject(at))), 1.0);
}

// Most faces have no markings. They have a shader of their own, because a software renderer pays
// for reading a texture even in a branch that is not taken.
@fragment
fn plain(surface: Surface) -> @location(0) vec4<f32> {
    return lit(surface, 1.0);
}

@fragment
fn marked(surface: Surface) -> @location(0) vec4<f32> {
    return lit(surface, engraving(textureSample(markings, trilinear_sampler, vec2(surface.at_and_u.w, surface.normal_and_v.w), surface.layer)));
}

// A draft is lit at the corners of its faces, which leaves a software renderer little to do for each pixel.
struct Draft {
    @builtin(position) clip: vec4<f32>,
    @location(0) colour: vec3<f32>,
    @location(1) place_and_uv: vec4<f32>,
    @location(2) @interpolate(flat) layer: u32,
}

@vertex
fn draft(vertex: Vertex) -> Draft {
    let surface = surface_of(vertex);
    let at = surface.at_and_u.xyz;
    let colour = reflected_light(surface, surface.normal_and_v.xyz, normalize(at - view.eye), 1.0);
    return Draft(surface.clip, tone_map(colour), vec4(from_subject(at), surface.at_and_u.w, surface.normal_and_v.w), surface.layer);
}

@fragment
fn draft_plain(draft: Draft) -> @location(0) vec4<f32> {
    return vec4(draft.colour * fall_off(draft.place_and_uv.xy), 1.0);
}

@fragment
fn draft_marked(draft: Draft) -> @location(0) vec4<f32> {
    let engraved = engraving(textureSample(markings, bilinear_sampler, draft.place_and_uv.zw, draft.layer));
    return vec4(draft.colour * (fall_off(draft.place_and_uv.xy) * engraved), 1.0);
}

@fragment
fn ghost(surface: Surface) -> @location(0) vec4<f32> {
    let edge = 1.0 + dot(normalize(surface.at_and_u.xyz - view.eye), normalize(surface.normal_and_v.xyz));
    // The haze of something that spins, marked by `Instance::hazy`.
    if surface.at_and_u.w > 500.0 {
        return vec4((0.06 + 0.5 * surface.metal.rgb) * fall_off(from_subject(surface.at_and_u.xyz)), 0.3);
    }
    return vec4(vec3(0.42, 0.46, 0.52) * select(1.0, 0.1, view.backdrop != GALLERY), 0.012 + 0.1 * edge * edge * edge);
}

struct Backdrop {
    @builtin(position) clip: vec4<f32>,
    @location(0) place: vec2<f32>,
}

@vertex
fn screen(@builtin(vertex_index) index: u32) -> Backdrop {
    let place = vec2(f32(index & 1u), f32(index >> 1u)) * 4.0 - 1.0;
    return Backdrop(vec4(place, 0.0, 1.0), (place - view.tile_shift) / view.tile_scale);
}

// A dark gallery, with a pool of light on the floor and the plinth's shadow in it; or white, with only the shadow.
@fragment
fn gallery(backdrop: Backdrop) -> @location(0) vec4<f32> {
    let ray = view.ahead + view.right * backdrop.place.x + view.up * backdrop.place.y;
    let vignette = 1.0 - 0.3 * dot(backdrop.place, backdrop.place);
    var colour = vec3(0.0150, 0.0165, 0.0205) * vignette;
    var white = 1.0;
    if ray.y < 0.0 && view.plinth_half_size.x > 0.0 && view.eye.y > view.floor {
        let at = view.eye + ray * ((view.floor - view.eye.y) / ray.y);
        let outside = length(max(abs(at.xz - view.plinth_middle) - view.plinth_half_size, vec2(0.0)));
        let pool = 1.0 / (1.0 + outside * outside * 0.00016);
        let contact = outside / (outside + 5.0);
        let lit = vec3(0.085, 0.078, 0.072) * contact * mix(0.55, 1.0, shadow_visibility(at, vec3(0.0, 1.0, 0.0)));
        colour = mix(colour, lit * vignette, pool * pool);
        white = 1.0 - 0.6 * exp(-outside / 4.0);
    }
    if view.backdrop != GALLERY {
        return select(vec4(vec3(white), 1.0), vec4(0.0, 0.0, 0.0004, 0.0), view.backdrop == TRANSPARENT);
    }
    // A little noise keeps so dark a gradient from showing bands.
    let noise = fract(52.983 * fract(dot(backdrop.clip.xy, vec2(0.06711, 0.00584))));
    return vec4(colour * (0.975 + 0.05 * noise), 1.0);
}
