#include "beamplan/history/totals.h"

#include <stdio.h>

const Column total_columns[TOTAL_COUNT] = {
    {"beams", 0},
    {"demand", 0},
    {"served", 0},
    {"starved", 0},
    {"rate_bps", 0},
    {"shannon_bps", 0},
    {"min_sinr_db", 2},
    {"span", 0},
    {"violations", 0},
    {"asked_bps", 0},
    {"delivered_bps", 0},
    {"short_beams", 0},
    {"power_w", DECIMALS_BRIEF},
};

Totals totals_of(const Scenario *scenario, const Figures *figures)
{
    if (!figures) {
        return (Totals){
            .values = {scenario->beam_count, NAN, 0, NAN, 0, 0, NAN, 0, 0, NAN, 0, NAN, NAN}};
    }
    return (Totals){{scenario->beam_count, figures->demand, figures->served, figures->starved,
                     figures->rate_bps, figures->shannon_bps, figures->min_sinr_db, figures->span,
                     figures->violations, figures->asked_bps, figures->delivered_bps,
                     figures->short_beams, figures->power_w},
                    figures_are_traffic(figures, &scenario->parameters)};
}

bool total_is_count(Total total)
{
    return total != TOTAL_RATE_BPS && total != TOTAL_SHANNON_BPS && total != TOTAL_MIN_SINR_DB &&
           total != TOTAL_ASKED_BPS && total != TOTAL_DELIVERED_BPS && total != TOTAL_POWER_W;
}

const char *total_name(Total total)
{
    static const char *const names[TOTAL_COUNT] = {
        "beams",        "carriers wanted", "carriers served", "beams with no carrier",
        "rate offered", "Shannon limit",   "worst SINR",      "span",
        "violations",   "asked",           "delivered",       "short beams",
        "power",
    };
    return names[total];
}

NumberText total_text(Total total, double value)
{
    NumberText text = {"-"};
    if (isnan(value)) {
        return text;
    }
    if (total_is_count(total)) {
        snprintf(text.text, sizeof text.text, "%.0f", value);
    } else if (total == TOTAL_MIN_SINR_DB) {
        snprintf(text.text, sizeof text.text, "%.2f dB", value);
    } else if (total == TOTAL_POWER_W) {
        snprintf(text.text, sizeof text.text, fabs(value) < 1000 ? "%.4g W" : "%.0f W", value);
    } else {
        text = si_text(value, 4, "bit/s");
    }
    return text;
}

void total_cell(Table *table, Total total, double value)
{
    if (total_is_count(total) && fabs(value) < 0x1p53) {
        table_integer(table, (int64_t)value);
    } else {
        table_real(table, value);
    }
}
