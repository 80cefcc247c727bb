//! Writes an example's blocks as text.

use crate::blocks::BlockModel;
use crate::scenario::Columns;

/// Grades are written to two decimals, by hand, because the standard formatter would take most of the time.
pub fn write(model: &BlockModel, columns: &Columns) -> Vec<u8> {
    let mut header = vec!["x", "y", "z"];
    header.extend(
        columns.zone.iter().chain(&columns.grades).chain(&columns.validation_grades).map(String::as_str),
    );
    let mut out = Vec::with_capacity(model.grades.blocks() * (32 + 5 * header.len()));
    out.extend(header.join(",").bytes());
    let grid = &model.grid;
    let centres = [0, 1, 2].map(|axis| {
        let centre = |index: usize| grid.origin[axis] + (index as f64 + 0.5) * grid.size[axis];
        let separator = if axis == 0 { '\n' } else { ',' };
        (0..grid.counts[axis]).map(|index| format!("{separator}{}", centre(index))).collect::<Vec<_>>()
    });
    for cell in 0..grid.cells() {
        let Some(block) = model.block(cell) else { continue };
        for (centres, index) in centres.iter().zip(grid.position(cell)) {
            out.extend(centres[index].as_bytes());
        }
        if let Some(zones) = &model.zones {
            out.push(b',');
            out.extend(zones.names[usize::from(zones.of_block[block])].as_bytes());
        }
        for grade in model.grades.row(block) {
            let hundredths = (grade * 100.0 + 0.5) as u32;
            out.push(b',');
            push_whole(&mut out, hundredths / 100);
            out.extend([b'.', digit(hundredths / 10), digit(hundredths)]);
        }
    }
    out.push(b'\n');
    out
}

fn push_whole(out: &mut Vec<u8>, value: u32) {
    if value >= 10 {
        push_whole(out, value / 10);
    }
    out.push(digit(value));
}

fn digit(value: u32) -> u8 {
    b'0' + (value % 10) as u8
}
