//! A layered layout (Sugiyama): boxes in rows, ordered and placed near their neighbours.

/// The space between two boxes of a row, and between two rows.
const GAP: (f64, f64) = (14.0, 28.0);
const SWEEPS: usize = 12;

/// A box, placed by its centre.
#[derive(Clone, Debug, Default)]
pub(super) struct Cell {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
    /// The cells that it is linked to, in the row above and in the row below.
    neighbours: [Vec<usize>; 2],
}

#[derive(Default)]
pub(super) struct Layers {
    pub cells: Vec<Cell>,
    rows: Vec<Vec<usize>>,
}

impl Layers {
    pub fn add(&mut self, row: usize, width: f64, height: f64) -> usize {
        self.rows.resize(self.rows.len().max(row + 1), Vec::new());
        self.rows[row].push(self.cells.len());
        self.cells.push(Cell { width, height, ..Cell::default() });
        self.cells.len() - 1
    }

    pub fn link(&mut self, upper: usize, lower: usize) {
        self.cells[upper].neighbours[1].push(lower);
        self.cells[lower].neighbours[0].push(upper);
    }

    /// Places every cell at positive coordinates, and gives the width and height of the whole.
    pub fn arrange(&mut self) -> (f64, f64) {
        let count = self.rows.len();
        for sweep in 0..=SWEEPS {
            let side = sweep % 2;
            (0..count).for_each(|i| self.settle(if side == 0 { i } else { count - 1 - i }, side));
        }
        let left = self.cells.iter().map(|c| c.x - c.width / 2.0).fold(f64::INFINITY, f64::min);
        let (mut width, mut top) = (0.0, 0.0);
        for row in &self.rows {
            let height = row.iter().map(|&i| self.cells[i].height).fold(0.0, f64::max);
            for &i in row {
                let cell = &mut self.cells[i];
                (cell.x, cell.y) = (cell.x - left, top + height / 2.0);
                width = f64::max(width, cell.x + cell.width / 2.0);
            }
            top += height + GAP.1;
        }
        (width, top)
    }

    /// Moves each cell of a row as near to the mean of its neighbours on one side as it can go.
    fn settle(&mut self, row: usize, side: usize) {
        let wish = |&i: &usize| {
            let near = &self.cells[i].neighbours[side];
            let sum: f64 = near.iter().map(|&n| self.cells[n].x).sum();
            (if near.is_empty() { self.cells[i].x } else { sum / near.len() as f64 }, i)
        };
        let mut wishes: Vec<(f64, usize)> = self.rows[row].iter().map(wish).collect();
        wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Pack the row, and then shift it in blocks: neighbours that would overlap share one
        // shift, the mean of those that they wish for.
        let (mut blocks, mut right) = (Vec::<(f64, usize)>::new(), 0.0);
        for &(wish, i) in &wishes {
            let cell = &mut self.cells[i];
            cell.x = right + cell.width / 2.0;
            right += cell.width + GAP.0;
            let (mut sum, mut size) = (wish - cell.x, 1);
            while let Some((s, n)) = blocks.pop_if(|(s, n)| *s / *n as f64 > sum / size as f64) {
                (sum, size) = (sum + s, size + n);
            }
            blocks.push((sum, size));
        }
        let shifts = blocks.iter().flat_map(|&(sum, n)| std::iter::repeat_n(sum / n as f64, n));
        wishes.iter().zip(shifts).for_each(|(&(_, i), shift)| self.cells[i].x += shift);
    }
}
