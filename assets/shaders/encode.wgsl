// Copies a picture for egui, which takes a texture's numbers to be sRGB already.

@group(0) @binding(0) var picture: texture_2d<f32>;

@vertex
fn screen(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4<f32> {
    return vec4(4.0 * f32(corner & 1u) - 1.0, 2.0 * f32(corner & 2u) - 1.0, 0.0, 1.0);
}

@fragment
fn encoded(@builtin(position) pixel: vec4<f32>) -> @location(0) vec4<f32> {
    let linear = textureLoad(picture, vec2<i32>(pixel.xy), 0);
    let curved = 1.055 * pow(linear.rgb, vec3(1.0 / 2.4)) - 0.055;
    return vec4(select(curved, 12.92 * linear.rgb, linear.rgb < vec3(0.0031308)), linear.a);
}
