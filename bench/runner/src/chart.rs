//! The chart: each peer's time over ours, on a logarithmic axis.

use crate::report::Unit;
use crate::sample::Sample;

const WIDTH: f64 = 860.0;
const LEFT: f64 = 190.0;
const RIGHT: f64 = WIDTH - 30.0;
const TOP: f64 = 76.0;
/// A row has a lane for each peer with a figure, so that the many rows with two keep the chart short.
const LANE: f64 = 6.0;
/// Okabe and Ito's palette, which survives colour blindness.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

pub struct Row {
    pub label: &'static str,
    pub is_mean: bool,
    /// One for each peer.
    pub ratios: Vec<Sample>,
}

impl Row {
    fn lanes(&self) -> usize {
        self.ratios.iter().filter_map(Sample::median).count()
    }

    fn height(&self) -> f64 {
        // The label needs the room of two.
        LANE * self.lanes().max(2) as f64 + 10.0
    }
}

pub fn draw(peers: &[&str], rows: &[Row]) -> String {
    let spreads = rows.iter().flat_map(|row| &row.ratios).filter_map(Sample::spread);
    let (least, most) = spreads.fold((0.7, 4.0), |(least, most), (low, high)| (low.min(least), high.max(most)));
    let (least, most) = (least.max(1e-3) / 1.3, most * 1.3);
    let x = |ratio: f64| (LEFT + (RIGHT - LEFT) * (ratio.max(least) / least).ln() / (most / least).ln()).round();
    let top = |at: usize| TOP + rows[..at].iter().map(Row::height).sum::<f64>();
    let bottom = top(rows.len());
    let height = bottom + 52.0;

    let mut svg = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13">"#
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        text(
            16.0,
            26.0,
            r#"font-size="15" font-weight="bold""#,
            "CPU time as a multiple of logic!’s (median and range)",
        ),
    ];
    for (at, (peer, colour)) in peers.iter().zip(COLOURS).enumerate() {
        let left = LEFT + 110.0 * at as f64;
        svg.extend([dot(left + 4.0, 54.0, colour), text(left + 14.0, 58.0, "", peer)]);
    }
    for (at, row) in rows.iter().enumerate() {
        let (top, height) = (top(at), row.height());
        let (fill, weight) = if row.is_mean { ("#e6ecf2", "bold") } else { (["#f7f7f7", "white"][at % 2], "normal") };
        svg.push(format!(r#"<rect x="8" y="{top}" width="{}" height="{height}" fill="{fill}"/>"#, RIGHT - 8.0));
        svg.push(text(16.0, top + height / 2.0 + 4.0, &format!(r#"font-weight="{weight}""#), row.label));
    }
    let ticks = (-2..6).flat_map(|power| [1.0, 3.0].map(|digit| digit * 10f64.powi(power)));
    for tick in ticks.filter(|tick| (least..most).contains(tick)) {
        svg.push(line((x(tick), TOP), (x(tick), bottom), if tick == 1.0 { "black" } else { "#ccc" }));
        svg.push(text(x(tick), bottom + 18.0, r#"text-anchor="middle""#, &Unit::Times.format(tick)));
    }
    svg.push(text(x(1.0) - 8.0, bottom + 40.0, r#"text-anchor="end""#, "← logic! is slower"));
    svg.push(text(x(1.0) + 8.0, bottom + 40.0, "", "logic! is faster →"));
    for (at, row) in rows.iter().enumerate() {
        let mut y = top(at) + (row.height() - LANE * (row.lanes() + 1) as f64) / 2.0;
        for (ratio, colour) in row.ratios.iter().zip(COLOURS) {
            let Some((median, (low, high))) = ratio.median().zip(ratio.spread()) else { continue };
            y += LANE;
            svg.extend([line((x(low), y), (x(high), y), colour), dot(x(median), y, colour)]);
        }
    }
    svg.join("\n") + "\n</svg>\n"
}

fn text(x: f64, y: f64, attributes: &str, words: &str) -> String {
    format!(r#"<text x="{x}" y="{y}" {attributes}>{words}</text>"#)
}

fn line((x1, y1): (f64, f64), (x2, y2): (f64, f64), colour: &str) -> String {
    format!(r#"<line x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}" stroke="{colour}"/>"#)
}

fn dot(x: f64, y: f64, colour: &str) -> String {
    format!(r#"<circle cx="{x}" cy="{y}" r="4" fill="{colour}"/>"#)
}
