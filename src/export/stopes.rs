//! The stopes as a table.

use super::inventory::MetalColumns;
use super::text::mark_encoding;
use super::{Download, csv_text, decimal};
use crate::layout::StopeRow;
use crate::schedule::Schedule;
use std::io::{self, Write};

const HEADER: &str = "stope,level,zone,x_min,y_min,z_min,x_max,y_max,z_max,width_m,length_m,height_m,tonnes,\
                      ore_tonnes,grade,grade_unit,metal,metal_unit,value,loss_probability,assumed_uncertainty";
const BY_PRODUCT_COLUMNS: [&str; 6] =
    ["grade", "grade_unit", "metal", "metal_unit", "recovered_metal", "revenue"];

impl Download<'_> {
    pub fn stopes_csv(&self, schedule: Option<&Schedule>, out: &mut dyn Write) -> io::Result<()> {
        let design = self.result.design();
        let metals = self.metal_columns();
        mark_encoding(
            design.stopes.iter().map(|stope| &stope.zone).chain(metals.iter().map(|metal| &metal.prefix)),
            out,
        )?;
        write!(out, "{HEADER}")?;
        let has_corners = design.stopes.iter().any(|stope| stope.corners.is_some());
        if has_corners {
            (1..=8).try_for_each(|corner| write!(out, ",x{corner},y{corner},z{corner}"))?;
        }
        let has_walls = self.has_fitted_stopes();
        if has_walls {
            write!(out, ",footwall_dip,hanging_wall_dip,true_width_m,planned_dilution")?;
        }
        write!(out, ",hydraulic_radius_walls_m,hydraulic_radius_roof_m,crosscut_m")?;
        if schedule.is_some() {
            write!(out, ",first_period,last_period,start_years,end_years")?;
        }
        write!(out, ",value_per_tonne,recovered_metal,revenue")?;
        for MetalColumns { prefix, .. } in &metals[1..] {
            BY_PRODUCT_COLUMNS
                .iter()
                .try_for_each(|name| write!(out, ",{}", csv_text(&format!("{prefix}{name}"))))?;
        }
        writeln!(out)?;
        let units = (self.grade_unit(), self.metal_unit());
        for (place, stope) in design.stopes.iter().enumerate() {
            write!(out, "{},{},{}", stope.id, stope.level, csv_text(&stope.zone))?;
            let figures = [stope.min, stope.max, stope.size, [stope.tonnes, stope.ore, stope.grade]];
            numbers(figures.as_flattened(), out)?;
            write!(out, ",{},{},{}", units.0, decimal(self.metal(stope.metal)), units.1)?;
            write!(out, ",{:.2},", stope.value)?;
            // A single estimate measures no risk, and a zero would say that there is none.
            if self.measures_risk() {
                write!(out, "{}", decimal(stope.loss_probability))?;
            }
            write!(out, ",{}", if design.risk.assumed_uncertainty { "yes" } else { "no" })?;
            if has_corners {
                numbers(stope.corners().as_flattened(), out)?;
            }
            if has_walls {
                let [footwall, hanging_wall] = [0, 1].map(|wall| stope.dips.map(|dips| dips[wall]));
                if_known(&[footwall, hanging_wall, stope.true_width, stope.planned_dilution], out)?;
            }
            let StopeRow { hydraulic_radius: radius, crosscut_metres, .. } = *stope;
            // A result saved without radii has no crosscuts either, and a zero would say that it needs none.
            if_known(
                &[radius.map(|r| r.walls), radius.map(|r| r.roof), radius.map(|_| crosscut_metres)],
                out,
            )?;
            if let Some(schedule) = schedule {
                let periods = schedule.stope_periods[place];
                let [first, last] = [periods.first, periods.last].map(|period| period as f64);
                let years = schedule.settings.period;
                numbers(&[first, last, (first - 1.0) * years, last * years], out)?;
            }
            earnings(stope, &metals, out)?;
            writeln!(out)?;
        }
        Ok(())
    }
}

/// The main metal's grade and contained metal are among the first columns. A result saved without metals has blanks.
fn earnings(stope: &StopeRow, metals: &[MetalColumns], out: &mut dyn Write) -> io::Result<()> {
    if_known(&[stope.value_per_tonne], out)?;
    for (place, MetalColumns { grade_unit, price_unit, .. }) in metals.iter().enumerate() {
        let metal = stope.metals.get(place);
        if place > 0 {
            if_known(&[metal.map(|metal| metal.grade)], out)?;
            write!(out, ",{grade_unit}")?;
            if_known(&[metal.map(|metal| metal.contained / price_unit.grams())], out)?;
            write!(out, ",{}", price_unit.symbol())?;
        }
        if_known(
            &[metal.map(|metal| metal.recovered / price_unit.grams()), metal.map(|metal| metal.revenue)],
            out,
        )?;
    }
    Ok(())
}

/// Each with a comma before it.
pub(super) fn numbers(values: &[f64], out: &mut dyn Write) -> io::Result<()> {
    values.iter().try_for_each(|&value| write!(out, ",{}", decimal(value)))
}

/// The same, with an empty cell for each that is not known.
fn if_known(values: &[Option<f64>], out: &mut dyn Write) -> io::Result<()> {
    values.iter().try_for_each(|value| match value {
        Some(known) => numbers(&[*known], out),
        None => write!(out, ","),
    })
}
