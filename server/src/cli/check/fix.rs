//! `check --fix`: applies the preferred fixes, to imported files before their importers.
//!
//! A file is saved once, whole, and only with fixes that add no error to it or to another of the files given.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use revels_syntax::Tree;

use super::Checker;
use crate::analysis::{Analysis, Analyzer};
use crate::cli::{Context, Failure};
use crate::disk::ReadError;
use crate::ide;
use crate::spec::{Disk, Sources, Spec, identity};

/// `--fix` gives up after this many fixes to one file.
const MOST_FIXES: usize = 200;

/// The titles of the fixes that a file got, and its analysis with them.
pub(super) type Fixed = (Vec<String>, Arc<Analysis>);

/// The saved files, but for one that is about to be saved.
struct Unsaved<'a> {
    file: &'a Path,
    tree: &'a Tree,
}

impl Sources for Unsaved<'_> {
    fn tree(&self, path: &Path) -> Result<Tree, ReadError> {
        if identity(path) == self.file { Ok(self.tree.clone()) } else { Disk.tree(path) }
    }
}

fn errors(path: &Path, sources: &dyn Sources) -> usize {
    sources.tree(path).map_or(0, |tree| Spec::new(path, tree, sources).errors().count())
}

/// Fixes the files, and gives the results in their order.
pub(super) fn all(checker: &Checker, files: &[PathBuf], context: &Context) -> Vec<Result<Fixed, Failure>> {
    let imports_of = |path: &PathBuf| -> Vec<PathBuf> {
        let spec = Disk.tree(path).map(|tree| Spec::new(path, tree, &Disk));
        spec.iter().flat_map(|spec| &spec.files[1..]).map(|file| identity(&file.path)).collect()
    };
    let imports: Vec<_> = files.iter().map(imports_of).collect();
    // A file has all the imports of each file that it imports, and that one too.
    let mut order: Vec<usize> = (0..files.len()).collect();
    order.sort_by_key(|&index| imports[index].len());
    let fix = |index: usize| {
        let file = identity(&files[index]);
        let importers = files.iter().zip(&imports).filter(|(_, imports)| imports.contains(&file));
        let affected: Vec<&Path> = importers.map(|(path, _)| &**path).chain([&*files[index]]).collect();
        (index, one(checker, &files[index], &affected, context))
    };
    let mut results: Vec<_> = order.into_iter().map(fix).collect();
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

fn one(checker: &Checker, path: &Path, affected: &[&Path], context: &Context) -> Result<Fixed, Failure> {
    let (mut tree, encoding) = Context::read(path)?;
    let (analyzer, file, mut titles) = (Analyzer::default(), identity(path), Vec::new());
    let mut analysis = checker.analyze(&analyzer, path, &tree)?;
    while titles.len() < MOST_FIXES && !checker.is_cut_short() {
        let edited = |edits: &[ide::Edit]| tree.reparse(ide::apply(tree.text(), edits));
        let is_harmless = |edits: &[ide::Edit]| {
            let after = edited(edits);
            let [before, after] = [&tree, &after].map(|tree| Unsaved { file: &file, tree });
            affected.iter().all(|path| errors(path, &after) <= errors(path, &before))
        };
        let Some((title, edits)) = ide::preferred_edits(&analysis, &checker.cancel, &is_harmless) else { break };
        tree = edited(&edits);
        analysis = checker.analyze(&analyzer, path, &tree)?;
        titles.push(title);
    }
    if !titles.is_empty() {
        context.save(path, tree.text(), encoding)?;
    }
    Ok((titles, analysis))
}
