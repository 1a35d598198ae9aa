//! The library's source, parsed, for the tests of its shape. Its own tests are left out.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Expr, Item, Token, UseTree};

/// Such as `["crate", "plan", "Plan"]`.
pub type Words = Vec<String>;

/// What one file names, defines and does.
#[derive(Default)]
pub struct Parsed {
    /// Every path in it, but for those that it only re-exports.
    pub paths: Vec<Words>,
    pub re_exports: Vec<Words>,
    pub identifiers: BTreeSet<String>,
    pub methods_called: BTreeSet<String>,
    pub types: Vec<String>,
    /// The types that it gives methods of their own.
    pub implements: Vec<String>,
    /// Whether it has more than `mod` and `use`.
    pub has_code: bool,
    /// How many statements set a tuple of names to a tuple of values.
    pub tuple_assignments: usize,
    /// How many times `extend(x.then(…))` stands for an `if`.
    pub hidden_ifs: usize,
}

impl Parsed {
    pub fn of(text: &str) -> Self {
        let file = syn::parse_file(text).unwrap();
        let mut parsed = Self::default();
        parsed.visit_file(&file);
        parsed.has_code = file.items.iter().any(|item| !matches!(item, Item::Mod(_) | Item::Use(_)));
        parsed
    }

    fn note_identifiers(&mut self, tokens: TokenStream) {
        for token in tokens {
            match token {
                TokenTree::Ident(word) => _ = self.identifiers.insert(word.to_string()),
                TokenTree::Group(group) => self.note_identifiers(group.stream()),
                _ => {}
            }
        }
    }
}

fn flattened(tree: &UseTree) -> Vec<Words> {
    match tree {
        UseTree::Path(path) => {
            let under = |rest: Words| [vec![path.ident.to_string()], rest].concat();
            flattened(&path.tree).into_iter().map(under).collect()
        }
        UseTree::Name(name) => vec![vec![name.ident.to_string()]],
        UseTree::Rename(name) => vec![vec![name.ident.to_string()]],
        UseTree::Glob(_) => vec![Vec::new()],
        UseTree::Group(group) => group.items.iter().flat_map(flattened).collect(),
    }
}

fn is_for_tests(attribute: &syn::Attribute) -> bool {
    let condition = attribute.meta.require_list().map(|list| list.tokens.to_string());
    attribute.path().is_ident("cfg") && condition.is_ok_and(|condition| condition == "test")
}

impl Visit<'_> for Parsed {
    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Mod(module) if module.attrs.iter().any(is_for_tests) => return,
            Item::Use(import) if matches!(import.vis, syn::Visibility::Inherited) => {
                self.paths.extend(flattened(&import.tree))
            }
            Item::Use(import) => self.re_exports.extend(flattened(&import.tree)),
            Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Enum(syn::ItemEnum { ident, .. })
            | Item::Type(syn::ItemType { ident, .. })
            | Item::Trait(syn::ItemTrait { ident, .. }) => self.types.push(ident.to_string()),
            Item::Impl(block) if block.trait_.is_none() => {
                if let syn::Type::Path(named) = &*block.self_ty {
                    self.implements.push(named.path.segments.last().unwrap().ident.to_string());
                }
            }
            _ => {}
        }
        visit::visit_item(self, item);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.paths.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_variant(&mut self, variant: &syn::Variant) {
        self.visit_fields(&variant.fields);
    }

    fn visit_ident(&mut self, word: &syn::Ident) {
        self.identifiers.insert(word.to_string());
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        match call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated) {
            Ok(arguments) => arguments.iter().for_each(|argument| self.visit_expr(argument)),
            Err(_) => self.note_identifiers(call.tokens.clone()),
        }
    }

    fn visit_local(&mut self, local: &syn::Local) {
        let pattern = if let syn::Pat::Type(typed) = &local.pat { &typed.pat } else { &local.pat };
        // With an `else`, it is one test of two things.
        let is_tuple = |value: &syn::LocalInit| matches!(*value.expr, Expr::Tuple(_)) && value.diverge.is_none();
        if matches!(pattern, syn::Pat::Tuple(_)) && local.init.as_ref().is_some_and(is_tuple) {
            self.tuple_assignments += 1;
        }
        visit::visit_local(self, local);
    }

    fn visit_expr_assign(&mut self, assignment: &syn::ExprAssign) {
        if matches!((&*assignment.left, &*assignment.right), (Expr::Tuple(_), Expr::Tuple(_))) {
            self.tuple_assignments += 1;
        }
        visit::visit_expr_assign(self, assignment);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        let is_then = |argument: &Expr| matches!(argument, Expr::MethodCall(inner) if inner.method == "then" || inner.method == "then_some");
        if call.method == "extend" && call.args.iter().any(is_then) {
            self.hidden_ifs += 1;
        }
        self.methods_called.insert(call.method.to_string());
        visit::visit_expr_method_call(self, call);
    }
}

pub struct SourceTree(pub BTreeMap<PathBuf, Parsed>);

impl SourceTree {
    /// These modules of `src`, with all that is in them.
    pub fn of(modules: &[&str]) -> Self {
        let mut waiting: Vec<PathBuf> = modules.iter().map(|module| Path::new("src").join(module)).collect();
        let mut files = BTreeMap::new();
        while let Some(path) = waiting.pop() {
            if path.file_stem().unwrap() == "tests" {
                continue;
            }
            if path.is_dir() {
                waiting.extend(crate::files(&path, ""));
            } else {
                let file = path.with_extension("rs");
                let text = std::fs::read_to_string(&file).unwrap();
                files.insert(file, Parsed::of(&text));
            }
        }
        Self(files)
    }

    fn file_of(&self, module: &Path) -> Option<PathBuf> {
        [module.with_extension("rs"), module.join("mod.rs")].into_iter().find(|file| self.0.contains_key(file))
    }

    /// The file that defines what a path names. A re-export is seen through, unless its file has code of its own.
    fn resolve(&self, from: &Path, path: &[String]) -> Option<PathBuf> {
        let mut module = from.to_owned();
        for word in path {
            match word.as_str() {
                "crate" => module = "src".into(),
                "super" => _ = module.pop(),
                "self" => {}
                _ if self.file_of(&module.join(word)).is_some() => module.push(word),
                _ => {
                    let file = self.file_of(&module)?;
                    let parsed = &self.0[&file];
                    return match parsed.re_exports.iter().find(|export| export.last() == Some(word)) {
                        Some(export) if !parsed.has_code && self.is_ours(&module, export) => {
                            self.resolve(&module, export)
                        }
                        _ => Some(file),
                    };
                }
            }
        }
        self.file_of(&module)
    }

    fn is_ours(&self, module: &Path, path: &[String]) -> bool {
        ["crate", "super"].contains(&path[0].as_str()) || self.file_of(&module.join(&path[0])).is_some()
    }

    /// The other files that one file uses.
    pub fn imports(&self, file: &Path) -> BTreeSet<PathBuf> {
        let module = if file.ends_with("mod.rs") { file.parent().unwrap().into() } else { file.with_extension("") };
        let ours = self.0[file].paths.iter().filter(|path| self.is_ours(&module, path));
        ours.filter_map(|path| self.resolve(&module, path)).filter(|used| used != file).collect()
    }
}
