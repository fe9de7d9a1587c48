#include "support/rig.h"

#include "beamplan/base/maths.h"
#include "beamplan/model/payload.h"
#include "beamplan/radio/lobes.h"

#include <string.h>

#define EARTH_KM 6378.137
#define ORBIT_KM 42164.17

static double cap_area_km2(double arc_rad)
{
    return 2 * M_PI * square(EARTH_KM) * (1 - cos(arc_rad));
}

TEST(a_footprint_at_nadir_is_a_cap)
{
    Rig *rig = rig_open(NULL);
    /* S.672 is 3 u^2 dB down at u half-widths: 12 dB at 2 degrees. Then the law of sines. */
    rig_run(rig,
            "new; set antenna.type s672; set beam.width 2; beam add a 0 0; footprint a level=-12");
    const double arc_rad = asin(ORBIT_KM / EARTH_KM * sin(to_rad(2))) - to_rad(2);
    assert_near(number_of(rig->json, "radius_deg"), 2, 1e-6);
    assert_near(number_of(row_of(rig->json, 0), "lon"), to_deg(arc_rad), 1e-5);
    assert_near(number_of(rig->json, "area_km2") / cap_area_km2(arc_rad), 1, 1e-3);

    rig_run(rig, "beam set a width 20; set terminal.min_elevation 10; footprint a");
    const double limit_rad = acos(EARTH_KM / ORBIT_KM * cos(to_rad(10))) - to_rad(10);
    assert_near(number_of(rig->json, "area_km2") / cap_area_km2(limit_rad), 1, 1e-3);

    rig_run(rig, "beam add low 80 0 width=0.05; footprint low");
    assert_int_equal(rows_in(rig->json), 0);
    assert_contains(rig_fail(rig, "footprint a level=0"), "under the peak");
    rig_close(rig);
}

TEST(each_point_is_at_the_level_or_at_the_cut)
{
    static const char *const types[] = {"ring", "planar", "aperture", "s672"};
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(types); i++) {
        rig_run(rig,
                "new; set satellite.longitude 150; set antenna.type %s; beam add a 55S 160W "
                "width=1.4; footprint a level=7.5",
                types[i]);
        const Scenario *scenario = &rig->session.scenario;
        const Orbit *orbit = &scenario->parameters.orbit;
        const PatternSpec spec = payload_pattern_spec(scenario, LINK_UP);
        Pattern pattern;
        Error error = {0};
        int cut = 0;
        assert_ok(pattern_build(&pattern, &spec, &(Job){0}, &error), &error);
        for (int row = 0; row < rows_in(rig->json); row++) {
            const json_t *point = row_of(rig->json, row);
            const Place place = {number_of(point, "lat"), number_of(point, "lon")};
            const double gain_db =
                to_db(pattern_gain(&pattern, direction_to_place(orbit, scenario->beams[0].place),
                                   direction_to_place(orbit, place), 0.5));
            if (json_is_true(json_object_get(point, "cut"))) {
                assert_near(look_from(orbit, place).elevation_deg, 5, 1e-6);
                assert_at_least(gain_db, -7.52);
                cut++;
            } else {
                assert_near(gain_db, -7.5, 1e-6);
                assert_at_least(look_from(orbit, place).elevation_deg, 5);
            }
        }
        assert_in_range(cut, 3, rows_in(rig->json) - 40);
        pattern_free(&pattern);
    }
    rig_close(rig);
}

TEST(a_deep_level_runs_to_the_first_null_and_names_the_side_lobes)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; beam add a 0 0; footprint a level=80");
    /* The first zero of J1 is at 3.8317. */
    assert_near(number_of(rig->json, "radius_deg"),
                to_deg(asin(3.8317 * 299792458 / 1626.53125e6 / (M_PI * 15.5))), 1e-3);
    assert_contains(text_string(&rig->text), "side lobes");
    rig_close(rig);
}

/* Closed, within 180 degrees and with no jump; returns its area, positive if anticlockwise. */
static double check_ring(const json_t *ring)
{
    const size_t count = json_array_size(ring);
    double area = 0;
    assert_at_least((double)count, 4);
    assert_true(json_equal(json_array_get(ring, 0), json_array_get(ring, count - 1)));
    Place last = {0};
    for (size_t i = 0; i < count; i++) {
        Place at;
        assert_int_equal(json_unpack(json_array_get(ring, i), "[FF!]", &at.lon_deg, &at.lat_deg),
                         0);
        assert_at_most(fabs(at.lon_deg), 180);
        if (i > 0) {
            assert_at_most(fabs(at.lon_deg - last.lon_deg), 30);
            area += (last.lon_deg * at.lat_deg - at.lon_deg * last.lat_deg) / 2;
        }
        last = at;
    }
    assert_at_least(area, 1e-9);
    return area;
}

static json_t *export_features(Rig *rig, const char *options)
{
    rig_run(rig, "export geojson %s %s", rig_path(rig, "out.geojson"), options);
    json_t *root = json_load_file(rig_path(rig, "out.geojson"), 0, NULL);
    json_t *features = json_incref(json_object_get(root, "features"));
    assert_string_equal(text_of(root, "type"), "FeatureCollection");
    json_decref(root);
    return features;
}

static double feature_area(const json_t *feature, int *split)
{
    const json_t *geometry = json_object_get(feature, "geometry");
    const json_t *parts = json_object_get(geometry, "coordinates");
    if (strcmp(text_of(geometry, "type"), "Polygon") == 0) {
        return check_ring(json_array_get(parts, 0));
    }
    double area = 0;
    for (size_t i = 0; i < json_array_size(parts); i++) {
        area += check_ring(json_array_get(json_array_get(parts, i), 0));
    }
    ++*split;
    return area;
}

TEST(geojson_is_split_at_180_degrees_and_loses_no_area)
{
    static const double longitudes[] = {0, 180, 173.3, -120};
    Rig *rig = rig_open(NULL);
    json_t *whole = NULL;
    for (int i = 0; i < COUNT_OF(longitudes); i++) {
        rig_run(rig, "new; set satellite.longitude %g; grid disc width=3", longitudes[i]);
        json_t *features = export_features(rig, "level=3,10");
        whole = whole ? whole : json_incref(features);
        assert_int_equal(json_array_size(features), 2 * rig->session.scenario.beam_count);
        int split = 0;
        for (size_t k = 0; k < json_array_size(features); k++) {
            assert_near(feature_area(json_array_get(features, k), &split),
                        feature_area(json_array_get(whole, k), &split), 1e-2);
        }
        assert_int_equal(split > 0, i > 0);
        json_decref(features);
    }
    json_decref(whole);
    rig_close(rig);
}

TEST(geojson_carries_the_plan)
{
    Rig *rig = rig_open(NULL);
    json_t *features = export_features(rig, "shape=cell");
    double rate_bps = 0;
    double worst_db = INFINITY;
    for (size_t i = 0; i < json_array_size(features); i++) {
        const json_t *properties = json_object_get(json_array_get(features, i), "properties");
        assert_string_equal(text_of(properties, "beam"), rig->session.scenario.beams[i].name);
        assert_int_equal(json_array_size(json_object_get(properties, "channels")), 4);
        rate_bps += number_of(properties, "rate_bps");
        worst_db = fmin(worst_db, number_of(properties, "min_sinr_db"));
    }
    assert_near(rate_bps, 6.24e6, 1); /* Geniatulin, section 4.2 */
    assert_near(worst_db, 5.27, 0.03);
    json_decref(features);

    rig_run(rig, "new; beam add a 0 0 users=17");
    features = export_features(rig, "");
    const json_t *unplanned = json_object_get(json_array_get(features, 0), "properties");
    assert_int_equal(integer_of(unplanned, "demand"), 3);
    assert_true(json_is_null(json_object_get(unplanned, "min_sinr_db")));
    assert_false(rig->session.model.built && rig->session.model.scenario.beam_count == 1);
    json_decref(features);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_footprint_at_nadir_is_a_cap),
        cmocka_unit_test(each_point_is_at_the_level_or_at_the_cut),
        cmocka_unit_test(a_deep_level_runs_to_the_first_null_and_names_the_side_lobes),
        cmocka_unit_test(geojson_is_split_at_180_degrees_and_loses_no_area),
        cmocka_unit_test(geojson_carries_the_plan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
