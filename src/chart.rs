//! Line charts as SVG.

use anyhow::Result;
use plotters::prelude::*;

use crate::text;

/// Okabe and Ito's colours, which most colour-blind readers can tell apart, then two more.
const COLOURS: [(u8, u8, u8); 9] = [
    (0, 114, 178),
    (213, 94, 0),
    (0, 158, 115),
    (204, 121, 167),
    (230, 159, 0),
    (86, 180, 233),
    (0, 0, 0),
    (130, 130, 130),
    (110, 50, 160),
];

const PLOT_WIDTH: u32 = 690;
/// The legend shows the last so many characters of a name.
const LONGEST_NAME: usize = 36;

pub struct Point {
    pub x: f64,
    pub y: f64,
    /// The ends of its error bar, if it has one.
    pub bar: Option<(f64, f64)>,
}

impl Point {
    pub fn new(x: f64, y: f64) -> Point {
        Point { x, y, bar: None }
    }
}

/// What the `x` of a point means.
pub enum Axis {
    /// The index of one of these labels. Each point is drawn as a dot.
    Labels(Vec<String>),
    /// A time, on a logarithmic scale.
    Seconds,
    /// A number of nodes, on a logarithmic scale.
    Nodes,
}

impl Axis {
    /// The labels from 1 to `count`.
    pub fn counting(count: usize) -> Axis {
        Axis::Labels((1..=count).map(|number| number.to_string()).collect())
    }

    fn place(&self, x: f64) -> f64 {
        if let Axis::Labels(_) = self { x } else { x.log10() }
    }

    /// Only whole places have a label.
    fn label(&self, place: f64) -> String {
        let whole = place.round();
        match self {
            _ if (place - whole).abs() > 0.01 => String::new(),
            Axis::Labels(labels) => {
                labels.get(whole as usize).map_or(String::new(), |label| text::printable(label))
            }
            Axis::Seconds if whole < 0.0 => format!("{} ms", 10f64.powi(whole as i32 + 3)),
            Axis::Seconds => format!("{} s", 10f64.powi(whole as i32)),
            Axis::Nodes => {
                let unit = ["", "k", "M", "G", "T", "P", "E"][whole as usize / 3];
                format!("{}{unit}", 10u32.pow(whole as u32 % 3))
            }
        }
    }
}

pub struct Chart {
    pub title: String,
    /// The name of the horizontal axis, and its kind.
    pub x: (String, Axis),
    pub y_name: String,
    pub series: Vec<(String, Vec<Point>)>,
    /// Whether the vertical axis is logarithmic. Ratios and passes span decades; scores do not.
    pub logarithmic: bool,
}

impl Chart {
    fn height(&self, y: f64) -> f64 {
        if self.logarithmic { y.max(1e-9).log2() } else { y }
    }

    /// The least and the greatest of what `of` gives for all points.
    fn extent(&self, of: impl Fn(&Point) -> [f64; 2]) -> (f64, f64) {
        let values = self.series.iter().flat_map(|(_, points)| points).flat_map(of);
        values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
    }

    pub fn draw(&self) -> Result<String> {
        let (x_name, axis) = &self.x;
        let (first, last) = match axis {
            Axis::Labels(labels) => (-0.3, labels.len() as f64 - 0.7),
            Axis::Seconds | Axis::Nodes => {
                let (first, last) = self.extent(|point| [axis.place(point.x); 2]);
                (first.floor() - 0.1, last + 0.1)
            }
        };
        let (low, high) =
            self.extent(|point| point.bar.map_or([point.y; 2], Into::into).map(|y| self.height(y)));
        let names: Vec<String> = self
            .series
            .iter()
            .map(|(name, _)| text::last_columns(&text::printable(name), LONGEST_NAME))
            .collect();
        let legend_width =
            30 + 8 * names.iter().map(|name| name.chars().count()).fold(12, usize::max) as u32;

        let (pad, mut svg) = ((high - low) / 12.0 + 0.01, String::new());
        let area =
            SVGBackend::with_string(&mut svg, (PLOT_WIDTH + legend_width, 440)).into_drawing_area();
        area.fill(&WHITE)?;
        let (left, legend) = area.split_horizontally(PLOT_WIDTH);
        let mut chart = ChartBuilder::on(&left)
            .caption(text::printable(&self.title), ("sans-serif", 19))
            .margin(12)
            .x_label_area_size(46)
            .y_label_area_size(66)
            .build_cartesian_2d(first..last, low - pad..high + pad)?;
        let value =
            |y: &f64| if self.logarithmic { format!("{:.2}", y.exp2()) } else { format!("{y:.0}") };
        chart
            .configure_mesh()
            .disable_x_mesh()
            .max_light_lines(0)
            .x_labels(((last - first) as usize + 1).min(20) + 1)
            .y_labels(if self.logarithmic { 10 } else { ((high - low) as usize + 1).clamp(2, 10) })
            .label_style(("sans-serif", 16))
            .x_desc(text::printable(x_name))
            .y_desc(&self.y_name)
            .x_label_formatter(&|&place| axis.label(place))
            .y_label_formatter(&value)
            .draw()?;
        let colours =
            COLOURS.into_iter().cycle().map(|(red, green, blue)| RGBColor(red, green, blue));
        for (((_, points), name), (row, colour)) in
            self.series.iter().zip(names).zip((0..).zip(colours))
        {
            let at = |point: &Point, y: f64| (axis.place(point.x), self.height(y));
            let places = points.iter().map(|point| at(point, point.y));
            chart.draw_series(LineSeries::new(places.clone(), colour.stroke_width(2)))?;
            if let Axis::Labels(_) = axis {
                chart.draw_series(places.map(|place| Circle::new(place, 4, colour.filled())))?;
            }
            chart.draw_series(points.iter().filter_map(|point| {
                Some(PathElement::new(<[f64; 2]>::from(point.bar?).map(|y| at(point, y)), colour))
            }))?;
            legend.draw(&Circle::new((8, 60 + 24 * row), 5, colour.filled()))?;
            legend.draw(&Text::new(name, (20, 53 + 24 * row), ("sans-serif", 17)))?;
        }
        area.present()?;
        drop(chart);
        drop((left, legend, area));
        Ok(svg)
    }
}
