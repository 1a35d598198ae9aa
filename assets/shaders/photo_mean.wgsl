// Adding a sample to a photograph's mean, and showing that.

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

// And it spreads a faint veil much further, from whatever is brighter than white.
fn veil(pixel: vec2<f32>) -> vec3<f32> {
    const TAPS = 3;
    let reach = min(0.09 * view.size.y * view.tile_scale.y, 0.5 * REFLECTION_REACH);
    var sum = vec3(0.0);
    for (var tap = 0; tap < TAPS; tap++) {
        let luck = chance(pixel, 12.0, f32(view.sample) * f32(TAPS) + f32(tap));
        let light = lit_at(pixel + in_disc(vec2(luck.x, luck.y * luck.y * luck.y)) * reach).light.rgb;
        sum += clamp(light - 1.0 / view.exposure, vec3(0.0), vec3(2.0 / view.exposure));
    }
    return sum / f32(TAPS);
}

@fragment
fn accumulate(screen: Screen) -> @location(0) vec4<u32> {
    const GLARE = 0.015;
    const VEIL = 0.05;
    let pixel = screen.clip.xy;
    let sharp = merged(pixel);
    let solid = vec4(mix(sharp.rgb, glare(pixel) * sharp.a, GLARE) + VEIL * veil(pixel) * sharp.a, sharp.a);
    let ghost = textureLoad(ghosts, vec2<i32>(pixel), 0);
    let sample = ghost + solid * (1.0 - ghost.a);
    return bitcast<vec4<u32>>(select(sample, mix(mean_at(pixel), sample, 1.0 / f32(view.sample + 1u)), view.sample > 0u));
}

// Tone-mapped, and in the square roots of its colours, where equal steps look about equal.
fn shown_at(pixel: vec2<f32>, vignette: f32) -> vec4<f32> {
    let sum = mean_at(pixel);
    return vec4(sqrt(tone_map(sum.rgb * vignette / max(sum.a, 1e-4))), 1.0) * sum.a;
}

// The pixels round one, in two sums. Their colours are multiplied by their opacities.
struct Neighbourhood {
    // Those that differ from it by no more than the samples' own noise, as a camera blends them.
    blended: vec4<f32>,
    // How much the colour changes in a pixel, toward the middle of the picture.
    inward: vec3<f32>,
}

// What is out of focus has no detail to lose, and is blended further.
fn neighbourhood(pixel: vec2<f32>, vignette: f32, inward: vec2<f32>) -> Neighbourhood {
    const REACH = 2;
    const NOISE = 0.55;
    let own = shown_at(pixel, vignette);
    let out_of_focus = saturate(lit_at(pixel).spread);
    let noise = NOISE * inverseSqrt(f32(view.sample + 1u)) * (1.0 + 1.8 * out_of_focus);
    let width = mix(0.46, 1.3, out_of_focus);
    var sums = Neighbourhood();
    var weights = vec2(0.0);
    for (var tap = 0; tap < (2 * REACH + 1) * (2 * REACH + 1); tap++) {
        let offset = vec2<f32>(vec2(tap % (2 * REACH + 1), tap / (2 * REACH + 1)) - REACH);
        let other = shown_at(pixel + offset, vignette);
        let difference = (other - own) / noise;
        let like = exp(-0.5 * (dot(offset, offset) / (width * width) + dot(difference, difference) / 3.0));
        let near = exp(-0.3 * dot(offset, offset));
        sums.blended += other * like;
        sums.inward += other.rgb * (near * dot(offset, inward));
        weights += vec2(like, near);
    }
    return Neighbourhood(sums.blended / weights.x, sums.inward / weights.y);
}

// As a camera gives it: with the faint fringes of colour that a lens has toward its edges.
fn developed(pixel: vec2<f32>, place: vec2<f32>) -> vec4<f32> {
    const VIGNETTE = 0.1;
    // How far red and blue are out of place at the picture's edge, as a part of its height.
    const FRINGE = 0.0003;
    let is_room = f32(view.backdrop == ROOM);
    let fringe = min(FRINGE * view.size.y * view.tile_scale.y, 0.35) * is_room;
    let near = neighbourhood(pixel, 1.0 - VIGNETTE * is_room * dot(place, place), place * vec2(-fringe, fringe));
    let opacity = near.blended.a;
    let colour = near.blended.rgb / max(opacity, 1e-6);
    return vec4(saturate(colour + near.inward * vec3(1.0, 0.0, -1.0)), opacity);
}

@fragment
fn present(screen: Screen) -> @location(0) vec4<f32> {
    let pixel = ((screen.place * view.tile_scale + view.tile_shift) * vec2(0.5, -0.5) + 0.5) * view.size;
    let picture = developed(pixel, screen.place);
    // A little grain, which also keeps the walls from showing bands.
    let shown = picture.rgb + (hash(floor(pixel)) - 0.5) * 0.011;
    let behind = select(plain_backdrop(screen, 1.0), vec4(0.0, 0.0, 0.0, 1.0), view.backdrop == ROOM);
    return vec4(shown * shown, 1.0) * picture.a + behind * (1.0 - picture.a);
}
