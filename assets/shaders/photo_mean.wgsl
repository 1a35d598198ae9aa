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
    let width = mix(0.5, 1.3, blurred);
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
    let picture = smoothed(pixel, select(1.0, 1.0 - 0.07 * dot(screen.place, screen.place), view.backdrop == ROOM));
    // Noise of about one step of the picture keeps the walls from showing bands.
    let shown = picture.rgb + (hash(floor(pixel)) - 0.5) * 0.006;
    let behind = select(plain_backdrop(screen, 1.0), vec4(0.0, 0.0, 0.0, 1.0), view.backdrop == ROOM);
    return vec4(shown * shown, 1.0) * picture.a + behind * (1.0 - picture.a);
}
