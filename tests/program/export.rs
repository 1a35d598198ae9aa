//! Models in glTF, read back as another program would read them.

use std::path::Path;
use std::process::Command;

use glam::{Affine3A, Quat, Vec3};
use serde_json::Value;

use crate::run_in;

struct Model {
    json: Value,
    bytes: Vec<u8>,
}

fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

impl Model {
    /// Exports it, and has Khronos's validator look it over.
    fn of(folder: &Path, arguments: &str) -> Self {
        run_in(folder, &format!("export {arguments} -o m.glb"), "").done();
        let checked = Command::new("node").arg("tests/node/validate-gltf.js").arg(folder.join("m.glb")).output();
        let checked = checked.expect("node, which tools/test installs");
        let report: Value = serde_json::from_slice(&checked.stdout).unwrap_or_else(|_| panic!("{checked:?}"));
        assert!(report["errors"] == 0 && report["warnings"] == 0, "{report}");
        let file = std::fs::read(folder.join("m.glb")).unwrap();
        let end = 20 + u32::from_le_bytes(file[12..16].try_into().unwrap()) as usize;
        Self { json: serde_json::from_slice(&file[20..end]).unwrap(), bytes: file[end + 8..].to_vec() }
    }

    fn list(&self, name: &str) -> &[Value] {
        self.json[name].as_array().unwrap()
    }

    fn node(&self, name: &str) -> Option<usize> {
        self.list("nodes").iter().position(|node| node["name"] == name)
    }

    fn floats(&self, accessor: &Value) -> Vec<f32> {
        let view = &self.json["bufferViews"][number(&self.json["accessors"][number(accessor)]["bufferView"])];
        let bytes = &self.bytes[number(&view["byteOffset"])..][..number(&view["byteLength"])];
        bytes.chunks(4).map(|bytes| f32::from_le_bytes(bytes.try_into().unwrap())).collect()
    }

    /// The last key of a node's property that is at or before a time.
    fn value<const N: usize>(&self, node: usize, path: &str, seconds: f32, usual: [f32; N]) -> [f32; N] {
        let animation = &self.json["animations"][0];
        let is_it = |channel: &&Value| channel["target"]["node"] == node && channel["target"]["path"] == path;
        let Some(channel) = animation["channels"].as_array().unwrap().iter().find(is_it) else {
            return serde_json::from_value::<Vec<f32>>(self.json["nodes"][node][path].clone())
                .map_or(usual, |own| own.try_into().unwrap());
        };
        let sampler = &animation["samplers"][number(&channel["sampler"])];
        let key = self.floats(&sampler["input"]).partition_point(|time| *time <= seconds) - 1;
        self.floats(&sampler["output"])[key * N..][..N].try_into().unwrap()
    }

    fn place(&self, name: &str, seconds: f32) -> Affine3A {
        let node = self.node(name).unwrap_or_else(|| panic!("{name}"));
        Affine3A::from_scale_rotation_translation(
            self.value(node, "scale", seconds, [1.0; 3]).into(),
            Quat::from_array(self.value(node, "rotation", seconds, [0.0, 0.0, 0.0, 1.0])),
            self.value(node, "translation", seconds, [0.0; 3]).into(),
        )
    }

    /// The numeral that faces a column's index in one cage, found from the wheel's pose and its texture.
    fn figure(&self, column: &str, cage: usize, seconds: f32) -> u32 {
        let name = format!("wheel of {column}, cage {cage}");
        let place = self.place(&name, seconds);
        let window = self.place(&format!("index of {column}, cage {cage}"), seconds).transform_vector3(Vec3::X);
        let mesh = &self.json["meshes"][number(&self.json["nodes"][self.node(&name).unwrap()]["mesh"])];
        let material =
            |primitive: &Value| self.json["materials"][number(&primitive["material"])]["name"].as_str().unwrap();
        let drum = mesh["primitives"]
            .as_array()
            .unwrap()
            .iter()
            .find(|primitive| material(primitive).contains("numerals"))
            .unwrap();
        let [points, uvs] = ["POSITION", "TEXCOORD_0"].map(|name| self.floats(&drum["attributes"][name]));
        let facing =
            |point: &[f32]| place.transform_vector3(Vec3::from_slice(point)).with_y(0.0).normalize().dot(window);
        let (_, uv) = points.chunks(3).zip(uvs.chunks(2)).max_by(|a, b| facing(a.0).total_cmp(&facing(b.0))).unwrap();
        let cell = (uv[0].rem_euclid(1.0) * 10.0) as u32;
        if material(drum).ends_with("rising") { cell } else { (10 - cell) % 10 }
    }

    fn shows(&self, column: &str, seconds: f32) -> u32 {
        (0..7).map(|cage| self.figure(column, cage, seconds) * 10_u32.pow(cage as u32)).sum()
    }
}

#[test]
fn a_decks_model_is_valid_and_its_wheels_end_on_the_right_figures() {
    let folder = tempfile::tempdir().unwrap();
    let model = Model::of(folder.path(), "product --machine small --columns 4 --set V2=209 --duration 40");
    assert_eq!(["V1", "V2", "V3"].map(|column| model.shows(column, 0.0)), [0; 3]);
    assert_eq!(["V1", "V2", "V3"].map(|column| model.shows(column, 99.0)), [4096, 209, 856_064]);
    assert!(model.node("printed: 856064").is_some() && model.node("operation card 1").is_some());

    let rise =
        model.place("wheel of V1, cage 1", 0.0).translation.y - model.place("wheel of V1, cage 0", 0.0).translation.y;
    assert!((rise - 2.3 * 0.0254).abs() < 1e-5, "it is in metres");
    let mesh = |name: &str| &model.json["nodes"][model.node(name).unwrap()]["mesh"];
    assert_eq!(mesh("wheel of V1, cage 0"), mesh("wheel of V3, cage 5"));
    let fixed = model.json["nodes"][model.node("frame").unwrap()]["children"].as_array().unwrap();
    let mut animated =
        model.json["animations"][0]["channels"].as_array().unwrap().iter().map(|channel| &channel["target"]["node"]);
    assert!(fixed.len() > 50 && animated.all(|node| !fixed.contains(node)));
}

#[test]
fn a_scenes_model_has_its_camera_and_what_each_shot_shows() {
    let folder = tempfile::tempdir().unwrap();
    let scene = r#"(version: 2, engine: (machine: "small", columns: 4, deck: "product"), beside: (set: ["V1=7"], label: "other"), shots: [
        (seconds: 1, view: "V1", isolate: ["V1"], camera: Orbit(40), to: [Cards(1)], show: First),
        (seconds: 1, view: "V2", isolate: ["V2"], cut: (0, 2), explode: 0.5, to: [Cards(1)])])"#;
    std::fs::write(folder.path().join("s.ron"), scene).unwrap();
    let model = Model::of(folder.path(), "s.ron");
    assert_eq!(model.shows("V1", 0.97), 4096);
    let is_seen = |name: &str| [0.5, 1.5].map(|seconds| model.place(name, seconds).matrix3.determinant() > 0.5);
    assert_eq!(
        ["wheel of V1, cage 0", "wheel of V2, cage 2", "other"].map(is_seen),
        [[true, false], [false, true], [false, true]]
    );
    assert!(model.node("wheel of V2, cage 3").is_none() && model.node("second camera").is_some());
    let [early, late] = [0.0, 0.9].map(|seconds| model.place("camera", seconds));
    let seen = early
        .inverse()
        .transform_point3((model.place("engine", 0.0) * model.place("wheel of V1, cage 3", 0.0)).translation.into());
    assert!(early != late && seen.z < 0.0 && seen.x.abs() < -0.1 * seen.z);

    let model = Model::of(folder.path(), "product --machine small --isolate tail --cut 1..2 --ticks 100..150");
    let kept = ["wheel of tail, cage 0", "wheel of tail, cage 2", "wheel of V1, cage 1"]
        .map(|name| model.node(name).is_some());
    assert_eq!(kept, [false, true, false]);
}

#[test]
fn a_model_past_the_limits_is_refused_with_how_to_cut_it_down() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "export - -o m.glb --machine small", "(\nB\n)").fails(1, "--ticks 0..");
    run_in(folder.path(), "export product -o m.glb --columns 1000", "").fails(1, "--isolate");
    run_in(folder.path(), "export product -o m.glb --machine small --isolate mil", "").fails(2, "`mill`");
    run_in(folder.path(), "export product -o m.gltf", "").fails(2, ".glb");
    assert!(crate::files(folder.path(), "").is_empty());
}

#[test]
fn the_animation_lasts_through_a_last_shot_in_which_nothing_moves() {
    let folder = tempfile::tempdir().unwrap();
    let scene = r#"(version: 2, engine: (machine: "small", deck: "carry"), shots: [
        (seconds: 1, view: "wires", isolate: ["carriage"], cut: (0, 2), from: [Vertical("sum")], to: [Cycles(1)]),
        (seconds: 5, view: "wires", same: true)])"#;
    std::fs::write(folder.path().join("s.ron"), scene).unwrap();
    let model = Model::of(folder.path(), "s.ron");
    let samplers = model.json["animations"][0]["samplers"].as_array().unwrap();
    assert_eq!(samplers.iter().flat_map(|sampler| model.floats(&sampler["input"])).fold(0.0, f32::max), 6.0);
}

#[test]
fn too_many_keys_are_foreseen_from_a_sample() {
    let folder = tempfile::tempdir().unwrap();
    let endless_products = format!("N1 {}\n(\n*\nL1\nL1\nS2\n)", &"987654321".repeat(6)[..50]);
    let export = "export - -o m.glb --ticks 0..1000000 --duration 600 --fps 120";
    run_in(folder.path(), export, &endless_products).fails(1, "would need about");
}

#[test]
fn a_model_has_a_camera_for_each_lens_and_the_rooms_light_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    let scene = r#"(version: 2, engine: (machine: "small", deck: "carry"), shots: [
        (seconds: 1, isolate: ["V1"]), (seconds: 1, same: true, lens: (millimetres: 96))])"#;
    std::fs::write(folder.path().join("s.ron"), scene).unwrap();
    let model = Model::of(folder.path(), "s.ron --light room.hdr");
    let half_view = |camera: &Value| (camera["perspective"]["yfov"].as_f64().unwrap() / 2.0).tan();
    let views: Vec<f64> = model.list("cameras").iter().map(|camera| (1000.0 * half_view(camera)).round()).collect();
    assert!(views == [250.0, 125.0] && model.node("camera, 96 mm").is_some(), "{views:?}");

    let file = std::fs::read(folder.path().join("room.hdr")).unwrap();
    let pixels = file.strip_prefix(b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 512 +X 1024\n").unwrap();
    let green = |pixel: &[u8]| f32::from(pixel[1]) * (f32::from(pixel[3]) - 136.0).exp2();
    let (place, brightest) = pixels.chunks(4).map(green).enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
    // The sun is above the horizon, to the front and left.
    assert!(pixels.len() == 4 * 1024 * 512 && (10.0..50.0).contains(&brightest), "{brightest}");
    assert!(place / 1024 < 256 && place % 1024 > 768, "{place}");
    run_in(folder.path(), "export s.ron -o m.glb --light room.png", "").fails(2, "end the name with .hdr");
}
