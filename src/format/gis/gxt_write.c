#include "beamplan/format/gis/gxt.h"

#include "beamplan/base/maths.h"

#define LEAST_STEP_DEG 0.0091 /* GIMS wants successive points at least 1 km apart */

/* The format has no quoting, so what would end a line, or be trimmed from it, is written %XX. */
static void add_name(Text *out, const char *key, const char *name)
{
    text_format(out, "%s=", key);
    for (const char *at = name; *at; at++) {
        const unsigned char byte = (unsigned char)*at;
        if (byte < ' ' || byte == 0x7f || byte == '%' || (byte == ' ' && (at == name || !at[1]))) {
            text_format(out, "%%%02X", byte);
        } else {
            text_add_bytes(out, at, 1);
        }
    }
    text_add(out, "\n");
}

static void add_place(Text *out, Place place)
{
    text_format(out, "=%.6f;%.6f\n", place.lon_deg + 0.0, place.lat_deg + 0.0);
}

static bool is_too_near(Place a, Place b)
{
    const double east_deg = wrap_deg(a.lon_deg - b.lon_deg) * cos(to_rad(a.lat_deg));
    return hypot(east_deg, a.lat_deg - b.lat_deg) < LEAST_STEP_DEG;
}

static void add_curve(Text *out, int number, double down_db, const Footprint *footprint, int first,
                      int count)
{
    Place points[MAX_FOOTPRINT_POINTS + 1];
    const Place last = footprint->points[(first + count - 1) % footprint->count];
    int kept = 0;
    for (int i = 0; i < count; i++) {
        const Place place = footprint->points[(first + i) % footprint->count];
        if (i == 0 || i == count - 1 ||
            !(is_too_near(place, points[kept - 1]) || is_too_near(place, last))) {
            points[kept++] = place;
        }
    }
    text_format(out, "[C%d]\ngain=%s\nn_point=%d\n", number, number_text(-down_db).text, kept);
    for (int i = 0; i < kept; i++) {
        text_format(out, "p%d", i + 1);
        add_place(out, points[i]);
    }
}

/* Adds the whole ring, or else each stretch between two cuts, and counts them. */
static void add_contour(Text *out, int *curves, double down_db, const Footprint *footprint)
{
    const int count = footprint->count;
    if (count > 0 && !footprint_is_cut(footprint)) {
        add_curve(out, ++*curves, down_db, footprint, 0, count + 1);
    }
    for (int first = 0; first < count; first++) {
        if (!footprint->cut[first] && footprint->cut[(first + count - 1) % count]) {
            int edges = 1;
            while (!footprint->cut[(first + edges) % count]) {
                edges++;
            }
            add_curve(out, ++*curves, down_db, footprint, first, edges + 1);
        }
    }
}

/* Returns the number of its contours. */
static int add_diagram(Text *out, const Scenario *scenario, const GxtHeading *heading, int beam)
{
    const Parameters *parameters = &scenario->parameters;
    const Place centre = scenario->beams[beam].place;
    const double scale = parameters->beam_width_deg / scenario_beam_width_deg(scenario, beam);
    Text contours = {0};
    int curves = 0;
    for (int i = 0; i < heading->contour_count; i++) {
        Footprint footprint;
        footprint_place(&footprint, &heading->contours[i], &parameters->orbit, centre, scale, 0);
        add_contour(&contours, &curves, heading->contours[i].down_db, &footprint);
    }
    text_add(out, "[COHeader]\n");
    add_name(out, "beam_id", scenario->beams[beam].name);
    text_format(out, "emi_rcp=%c\npolar_disc=C\nreason=C\nn_bore=1\nn_cont=%d\n[B1]\ngain=0\np",
                heading->direction == LINK_DOWN ? 'E' : 'R', curves);
    add_place(out, centre);
    text_add(out, text_string(&contours));
    out->failed |= contours.failed;
    text_free(&contours);
    return curves;
}

bool gxt_write(const Scenario *scenario, const GxtHeading *heading, const Job *job, Text *out,
               int *bare, Error *error)
{
    *bare = 0;
    text_add(out, "[FormatInfo]\nformat_ver=1\n[GeoMain]\n");
    add_name(out, "adm", heading->administration);
    add_name(out, "sat_name", heading->satellite);
    text_format(out, "long_nom=%s\nn_diag=%d\n",
                number_text(scenario->parameters.orbit.longitude_deg).text, scenario->beam_count);
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        if (!job_continue(job, "contours", (double)beam / scenario->beam_count, error)) {
            return false;
        }
        *bare += add_diagram(out, scenario, heading, beam) == 0;
    }
    return true;
}
