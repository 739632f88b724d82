//! The fields as an unstructured grid for ParaView (VTK User's Guide, "XML File Formats").
//!
//! Arrays are inline base64 of a byte count and the little-endian values.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::chart::escape;

const VTK_TRIANGLE: u8 = 5;
const VTK_QUAD: u8 = 9;

/// One cell for each element, with its material and those of the named fields that fit the grid.
/// The points have their displacements, if there are any.
pub fn grid<'a>(
    (points, displacements): (&[[f64; 2]], &[[f64; 2]]),
    cells: &[Vec<usize>],
    (cell_materials, materials): (&[usize], &[String]),
    fields: impl Iterator<Item = (String, &'a Vec<f64>)>,
) -> String {
    let fields = fields.filter(|(_, values)| values.len() == cells.len());
    let fields =
        fields.map(|(name, values)| reals(&format!(r#"Name="{name}""#), values.iter().copied()));
    // Not every reader takes arrays of strings, so each name is that of an array with its index.
    let legend = materials.iter().enumerate().map(|(index, name)| {
        let name = escape(name);
        integers(&format!(r#"Name="material {name}" NumberOfTuples="1""#), [index].into_iter())
    });
    let coordinates = points.iter().flat_map(|&[x, y]| [x, y, 0.0]);
    let ends = cells.iter().scan(0, |end, cell| {
        *end += cell.len();
        Some(*end)
    });
    let types = cells.iter().map(|cell| [if cell.len() == 3 { VTK_TRIANGLE } else { VTK_QUAD }]);
    let moved = (displacements.len() == points.len()).then(|| {
        let vectors = displacements.iter().flat_map(|&[x, y]| [x, y, 0.0]);
        format!(
            "<PointData>\n{}</PointData>\n",
            reals(r#"Name="displacement" NumberOfComponents="3""#, vectors)
        )
    });
    let lines = [
        r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned(),
        r#"<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">"#.into(),
        format!("<UnstructuredGrid>\n<FieldData>\n{}</FieldData>", legend.collect::<String>()),
        format!(r#"<Piece NumberOfPoints="{}" NumberOfCells="{}">"#, points.len(), cells.len()),
        format!("<Points>\n{}</Points>", reals(r#"NumberOfComponents="3""#, coordinates)),
        format!(
            "<Cells>\n{}{}{}</Cells>",
            integers(r#"Name="connectivity""#, cells.iter().flatten().copied()),
            integers(r#"Name="offsets""#, ends),
            array("UInt8", r#"Name="types""#, types),
        ),
        format!(
            "{}<CellData>\n{}{}</CellData>",
            moved.unwrap_or_default(),
            integers(r#"Name="material""#, cell_materials.iter().copied()),
            fields.collect::<String>(),
        ),
        "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n".into(),
    ];
    lines.join("\n")
}

fn reals(attributes: &str, values: impl Iterator<Item = f64>) -> String {
    array("Float64", attributes, values.map(f64::to_le_bytes))
}

/// The limit on degrees of freedom keeps every index far inside 32 bits.
fn integers(attributes: &str, values: impl Iterator<Item = usize>) -> String {
    array("Int32", attributes, values.map(|value| (value as i32).to_le_bytes()))
}

fn array<const N: usize>(
    kind: &str,
    attributes: &str,
    values: impl Iterator<Item = [u8; N]>,
) -> String {
    let values: Vec<[u8; N]> = values.collect();
    let count = (N * values.len()) as u64;
    let data = STANDARD.encode([&count.to_le_bytes(), values.as_flattened()].concat());
    format!("<DataArray type=\"{kind}\" {attributes} format=\"binary\">{data}</DataArray>\n")
}
