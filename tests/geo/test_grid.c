#include "support/rig.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/random.h"
#include "beamplan/geo/serving.h"
#include "beamplan/geo/territory.h"

static bool covers(const Rig *rig, double lat_deg, double lon_deg)
{
    Serving serving;
    Error error = {0};
    assert_ok(serving_init(&serving, &rig->session.scenario, &error), &error);
    const int beam = serving_find(&serving, (Place){lat_deg, lon_deg});
    serving_free(&serving);
    return beam >= 0;
}

static PlanePoint plane_of(const Rig *rig, int beam)
{
    const Orbit *orbit = &rig->session.scenario.parameters.orbit;
    return plane_point(orbit, direction_to_place(orbit, rig->session.scenario.beams[beam].place));
}

/* Every beam is a whole number of steps from the first, high enough, and alone on its site. */
static void assert_on_lattice(const Rig *rig, double width_deg)
{
    const Scenario *scenario = &rig->session.scenario;
    const double pitch_km = sqrt(3) * (42164.17 - 6378.137) * tan(to_rad(width_deg / 2));
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const PlanePoint at = plane_of(rig, beam);
        const double rows = (at.y_km - plane_of(rig, 0).y_km) / (pitch_km * sqrt(3) / 2);
        assert_near(remainder(rows, 1), 0, 1e-5);
        assert_near(remainder((at.x_km - plane_of(rig, 0).x_km) / pitch_km - rows / 2, 1), 0, 1e-5);
        assert_at_least(
            look_from(&scenario->parameters.orbit, scenario->beams[beam].place).elevation_deg,
            scenario->parameters.min_elevation_deg);
        for (int other = 0; other < beam; other++) {
            const PlanePoint there = plane_of(rig, other);
            assert_at_least(hypot(at.x_km - there.x_km, at.y_km - there.y_km), 0.999 * pitch_km);
        }
    }
}

TEST(rings_hold_the_centred_hexagonal_numbers_anywhere)
{
    static const double cases[][3] = {
        {0, 0, 0}, {-60, -35, -58}, {180, 20, -179.5}, {170, -20, 180}};
    Rig *rig = rig_open(NULL);
    for (int n = 0; n < COUNT_OF(cases); n++) {
        rig_run(rig, "new; set satellite.longitude %g; grid rings %d %g %g", cases[n][0], n + 1,
                cases[n][1], cases[n][2]);
        assert_int_equal(integer_of(rig->json, "beams"), 1 + 3 * (n + 1) * (n + 2));
        assert_near(rig->session.scenario.beams[0].place.lat_deg, cases[n][1], 1e-9);
        assert_near(wrap_deg(rig->session.scenario.beams[0].place.lon_deg - cases[n][2]), 0, 1e-9);
        assert_on_lattice(rig, 0.7);
    }
    rig_close(rig);
}

TEST(the_disc_holds_as_many_cells_as_its_area)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set terminal.min_elevation 20; grid disc width=0.5");
    /* Radius asin(R/H cos 20) = 8.172 deg; a hexagon of radius 0.25 deg has 0.1624 square degrees.
     * The plane's stretch adds about 1 %. */
    assert_near(integer_of(rig->json, "beams"), M_PI * square(8.172) / 0.1624, 35);
    assert_on_lattice(rig, 0.5);
    rig_close(rig);
}

TEST(a_box_across_180_degrees_is_the_same_as_any_other)
{
    Rig *rig = rig_open(NULL);
    const int plain = integer_of(rig_run(rig, "new; grid box 25S 12W 5N 15E"), "beams");
    rig_run(rig, "new; set satellite.longitude 180; grid box 25S 168E 5N 165W");
    assert_int_equal(integer_of(rig->json, "beams"), plain);
    assert_on_lattice(rig, 0.7);
    Random random = {1};
    for (int i = 0; i < 500; i++) {
        assert_true(
            covers(rig, random_between(&random, -25, 5), random_between(&random, 168, 195)));
    }
    assert_false(covers(rig, -10, 160));
    assert_false(covers(rig, 12, 180));
    rig_close(rig);
}

/* Each visible point of the outline, and of a seeded sample of the inside. */
static void assert_covers_country(const Rig *rig, const Outlines *outlines, const char *name)
{
    Error error = {0};
    Region region = {0};
    Serving serving;
    Random random = {2};
    assert_ok(territory_add(outlines, name, &region, &error), &error);
    assert_ok(serving_init(&serving, &rig->session.scenario, &error), &error);
    int covered = 0;
    for (int i = 0; i < region.point_count; i++) {
        const Place other = region.points[random_below(&random, region.point_count)];
        const Place between = place_between(region.points[i], other, 0.5);
        const int beam = serving_find(&serving, region.points[i]);
        assert_int_not_equal(beam, SERVING_NO_BEAM);
        assert_false(serving_find(&serving, between) == SERVING_NO_BEAM &&
                     region_contains(&region, between));
        covered += beam >= 0;
    }
    assert_at_least(covered, 3);
    serving_free(&serving);
    region_free(&region);
}

TEST(a_country_is_covered_to_its_last_island)
{
    static const struct {
        const char *name;
        double longitude_deg;
    } cases[] = {{"Indonesia", 118}, {"Chile", -70}, {"Fiji", 178},      {"Russia", 140},
                 {"Kiribati", -170}, {"Norway", -1}, {"Antarctica", 60}, {"Singapore", 100}};
    Rig *rig = rig_open(NULL);
    Outlines outlines;
    Error error = {0};
    assert_ok(outlines_load(&outlines, &error), &error);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        rig_run(rig, "new; set satellite.longitude %g; grid country %s width=0.3 rim=pull",
                cases[i].longitude_deg, cases[i].name);
        assert_covers_country(rig, &outlines, cases[i].name);
    }
    assert_int_equal(rig->session.scenario.beam_count, 1);
    outlines_free(&outlines);
    rig_close(rig);
}

TEST(cities_lie_in_their_own_countries)
{
    static const struct {
        const char *country;
        Place place;
        bool inside;
    } cases[] = {
        {"france", {48.86, 2.35}, true},
        {"DEU", {48.86, 2.35}, false},
        {"South Africa", {-26.2, 28.05}, true},
        {"South Africa", {-29.5, 28.3}, false},
        {"LS", {-29.5, 28.3}, true},
        {"Russia", {55.03, 82.92}, true},
        {"Russia", {66.5, -176}, true},
        {"Russia", {64.84, -147.72}, false},
        {"United States", {64.84, -147.72}, true},
        {"Fiji", {-17.8, 178}, true},
        {"Antarctica", {-78.46, 106.84}, true},
        {"Antarctica", {-55, 0}, false},
        {"Ivory Coast", {6.82, -5.28}, true},
        {"cote_divoire", {6.82, -5.28}, true},
        {"Europe", {55.75, 37.62}, true},  /* Moscow */
        {"Europe", {55.03, 82.92}, false}, /* Novosibirsk */
        {"Asia", {55.03, 82.92}, true},
        {"Asia", {55.75, 37.62}, false},
        {"Asia", {66.5, -176}, true},
        {"Europe", {4, -53}, false}, /* French Guiana */
        {"South America", {4, -53}, true},
        {"Africa", {-21.1, 55.5}, true}, /* Reunion */
        {"Africa", {-29.5, 28.3}, true}, /* Lesotho, a hole in South Africa */
        {"Africa", {40.4, -3.7}, false},
        {"north-america", {64.84, -147.72}, true},
        {"Oceania", {-17.8, 178}, true},
    };
    Outlines outlines;
    Error error = {0};
    assert_ok(outlines_load(&outlines, &error), &error);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Region region = {0};
        assert_ok(territory_add(&outlines, cases[i].country, &region, &error), &error);
        assert_int_equal(region_contains(&region, cases[i].place), cases[i].inside);
        region_free(&region);
    }
    outlines_free(&outlines);
}

TEST(the_continents_leave_out_no_land)
{
    static const char *const continents[] = {
        "Africa", "Asia", "Europe", "North America", "South America", "Oceania", "Antarctica"};
    Outlines outlines;
    Region all = {0};
    Error error = {0};
    int rings = 0;
    assert_ok(outlines_load(&outlines, &error), &error);
    for (int i = 0; i < COUNT_OF(continents); i++) {
        assert_ok(territory_add(&outlines, continents[i], &all, &error), &error);
    }
    for (int i = 0; i < outlines.country_count; i++) {
        Region country = {0};
        outlines_add_country(&outlines, &outlines.countries[i], &country);
        for (int k = 0; k < country.ring_count; k++, rings++) {
            const Place corner = country.points[country.rings[k].first];
            bool found = false;
            for (int p = 0; !found && p < all.point_count; p++) {
                found = all.points[p].lat_deg == corner.lat_deg &&
                        fabs(wrap_deg(all.points[p].lon_deg - corner.lon_deg)) < 1e-9;
            }
            if (!found) {
                fail_msg("%s at %g %g", outlines.countries[i].names, corner.lat_deg,
                         corner.lon_deg);
            }
        }
        region_free(&country);
    }
    assert_in_range(all.ring_count, rings, rings + 5); /* those that 60E cuts in two */
    region_free(&all);
    outlines_free(&outlines);
}

TEST(a_second_grid_goes_on_from_the_first)
{
    Rig *rig = rig_open(NULL);
    const int first = integer_of(rig_run(rig, "new; grid country Spain prefix=b"), "beams");
    const int both =
        integer_of(rig_run(rig, "grid country Italy, Portugal prefix=b mbps=1"), "beams");
    assert_at_least(both, first + 3);
    assert_on_lattice(rig, 0.7);
    assert_true(covers(rig, 41.9, 12.5));
    assert_near(rig->session.scenario.beams[first].fields[BEAM_MBPS], 1, 0);
    rig_run(rig, "beam rm b%d; undo", both - 1);
    assert_int_equal(integer_of(rig_run(rig, "grid country Italy"), "added"), 0);
    assert_int_equal(integer_of(rig_run(rig, "grid rings 1 0 0 replace=yes"), "beams"), 7);

    rig_run(rig, "new; grid disc lat=1 lon=2 rim=pull");
    assert_at_least(integer_of(rig->json, "at_rim"), 1);
    assert_int_equal(integer_of(rig_run(rig, "grid disc lat=1 lon=2 rim=pull"), "added"), 0);
    rig_close(rig);
}

TEST(a_grid_on_a_planned_network_is_planned)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "grid country India replace=yes demand=2; verify");
    assert_int_equal(integer_of(rig->json, "violations"), 0);
    assert_int_equal(integer_of(rig->json, "starved"), 0);
    rig_close(rig);
}

TEST(polygons_keep_their_holes_and_cross_180_degrees)
{
    static const char *const forms[] = {
        "{\"type\":\"Polygon\",\"coordinates\":[[[160,-20],[200,-20],[200,20],[160,20],[160,-20]],"
        "[[170,-10],[170,10],[190,10],[190,-10],[170,-10]]]}",
        "{\"type\":\"Feature\",\"geometry\":{\"type\":\"Polygon\",\"coordinates\":["
        "[[160,-20],[160,20],[-160,20],[-160,-20]],[[-170,10],[-170,-10],[170,-10],[170,10]]]}}",
        "{\"type\":\"MultiPolygon\",\"coordinates\":["
        "[[[160,-20],[180,-20],[180,-10],[170,-10],[170,10],[180,10],[180,20],[160,20],[160,-20]]],"
        "[[[-160,20],[-180,20],[-180,10],[-170,10],[-170,-10],[-180,-10],[-180,-20],[-160,-20]]]]}",
    };
    Rig *rig = rig_open(NULL);
    int beams[COUNT_OF(forms)];
    for (int i = 0; i < COUNT_OF(forms); i++) {
        rig_run(rig, "new; set satellite.longitude 175; grid polygon %s lat=1 lon=179",
                rig_write(rig, "area.geojson", forms[i]));
        beams[i] = integer_of(rig->json, "beams");
        assert_int_equal(beams[i], beams[0]);
        assert_true(covers(rig, 15, 180) && covers(rig, -19.9, -160.1) && covers(rig, 0, 169.9));
        assert_false(covers(rig, 0, 180) || covers(rig, 0, 150));
    }
    rig_close(rig);
}

TEST(a_long_edge_is_warned_of_and_may_be_taken_as_written)
{
    Rig *rig = rig_open(NULL);
    const char *path =
        rig_write(rig, "wide.json",
                  "{\"type\":\"Polygon\",\"coordinates\":[[[-100,0],[100,0],[100,9],[-100,9]]]}");
    rig_run(rig, "new; set satellite.longitude 60; grid polygon %s", path);
    assert_contains(text_string(&rig->text), "edges=straight");
    assert_true(covers(rig, 5, 110) && !covers(rig, 5, 60));
    rig_run(rig, "grid polygon %s edges=straight replace=yes", path);
    assert_true(covers(rig, 5, 60) && !covers(rig, 5, 120));
    rig_close(rig);
}

TEST(bad_grids_are_refused)
{
    static const char *const commands[][2] = {
        {"grid country Frnace", "did you mean 'France'?"},
        {"grid country India,", "no country ''"},
        {"grid country Peru", "no cell there sees the satellite"},
        {"grid disc width=0.01", "at most 20000 beams"},
        {"grid rings 82 0 90", "0 to 81"},
        {"grid rings 1 0 -90", "out of sight"},
        {"grid box 0 100 10 80", "western longitude first"},
        {"grid disc lat=3", "both lat= and lon="},
        {"grid polygon /no/such.geojson", "No such file"},
    };
    static const char *const files[][2] = {
        {"{\n\"type\": }", "bad.json:2: not valid JSON"},
        {"{\"type\":\"Point\",\"coordinates\":[90,0]}", "no Polygon"},
        {"{\"type\":\"Polygn\"}", "did you mean 'Polygon'?"},
        {"{\"type\":\"Polygon\",\"coordinates\":[[[0,95],[1,95],[1,96]]]}", "swapped"},
        {"{\"type\":\"Polygon\",\"coordinates\":[[[5e5,4e6],[1,9],[1,6]]]}", "WGS 84"},
        {"{\"type\":\"Polygon\",\"coordinates\":[[[90,0],[91,\"1\"]]]}", "ring 1: position 2"},
        {"{\"type\":\"Polygon\",\"coordinates\":[[]]}", "at least 3 positions"},
    };
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(commands); i++) {
        assert_contains(rig_fail(rig, "%s", commands[i][0]), commands[i][1]);
    }
    for (int i = 0; i < COUNT_OF(files); i++) {
        assert_contains(rig_fail(rig, "grid polygon %s", rig_write(rig, "bad.json", files[i][0])),
                        files[i][1]);
    }
    rig_close(rig);
}

TEST(a_box_from_0_to_360_goes_round_the_globe)
{
    Rig *rig = rig_open(NULL);
    const int added = integer_of(rig_run(rig, "new; grid box 0 -180 10 180 width=3"), "added");
    assert_at_least(added, 6); /* the Earth is 17.4 degrees wide */
    assert_int_equal(integer_of(rig_run(rig, "new; grid box 0 0 10 360 width=3"), "added"), added);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rings_hold_the_centred_hexagonal_numbers_anywhere),
        cmocka_unit_test(the_disc_holds_as_many_cells_as_its_area),
        cmocka_unit_test(a_box_across_180_degrees_is_the_same_as_any_other),
        cmocka_unit_test(a_country_is_covered_to_its_last_island),
        cmocka_unit_test(cities_lie_in_their_own_countries),
        cmocka_unit_test(the_continents_leave_out_no_land),
        cmocka_unit_test(a_second_grid_goes_on_from_the_first),
        cmocka_unit_test(a_grid_on_a_planned_network_is_planned),
        cmocka_unit_test(polygons_keep_their_holes_and_cross_180_degrees),
        cmocka_unit_test(a_long_edge_is_warned_of_and_may_be_taken_as_written),
        cmocka_unit_test(bad_grids_are_refused),
        cmocka_unit_test(a_box_from_0_to_360_goes_round_the_globe),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
