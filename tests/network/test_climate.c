#include "support/networks.h"

#include "beamplan/network/climate.h"

#include <stdlib.h>

static BeamClimate climate_at(const Climate *climate, double lat_deg, double lon_deg)
{
    Parameters parameters;
    Beam beam;
    Error error;
    parameters_reset(&parameters);
    assert_ok(beam_init(&beam, "a", (Place){lat_deg, lon_deg}, &error), &error);
    return climate_of_beam(climate, &parameters, &beam);
}

/* Linear in the row and the column, so that reading it must be exact. */
static void set_map(Climate *climate, ClimateQuantity quantity)
{
    const ClimateMapShape *shape = climate_map_shape(quantity);
    float *values = NEW_ARRAY(float, shape->rows * shape->columns);
    Error error;
    for (int row = 0; values && row < shape->rows; row++) {
        for (int column = 0; column < shape->columns; column++) {
            values[row * shape->columns + column] = (float)(2 * row + column) / 128;
        }
    }
    assert_ok(values && climate_set_map(climate, quantity, values, &error), &error);
    free(values);
}

TEST(each_map_is_read_in_its_own_layout)
{
    static const struct {
        Place place;
        double rate_row, rate_column, height_row, height_column;
    } cases[] = {
        {{51.5, -0.15}, 1132, 1438.8, 38.5 / 1.5, 239.9},
        {{-33.3, 151.2}, 453.6, 2649.6, 82.2, 100.8},
        {{90, -180}, 1440, 0, 0, 120},
        {{-90, 0}, 0, 1440, 120, 0},
    };
    Climate climate = {0};
    set_map(&climate, CLIMATE_R001);
    set_map(&climate, CLIMATE_RAIN_HEIGHT);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const BeamClimate found =
            climate_at(&climate, cases[i].place.lat_deg, cases[i].place.lon_deg);
        assert_near(found.values[CLIMATE_R001],
                    (2 * cases[i].rate_row + cases[i].rate_column) / 128, 1e-9);
        assert_near(found.values[CLIMATE_RAIN_HEIGHT],
                    (2 * cases[i].height_row + cases[i].height_column) / 128 + 0.36, 1e-9);
        assert_int_equal(found.sources[CLIMATE_HEIGHT], CLIMATE_DEFAULT);
    }
    climate_free(&climate);
}

TEST(an_import_replaces_only_what_it_gives)
{
    const ClimateSite sites[] = {
        {{10, 179.5}, {40, NAN, NAN}}, {{10, -170}, {70, NAN, 0.5}}, {{10, 179.5}, {45, NAN, NAN}}};
    Climate climate = {0};
    Error error;
    set_map(&climate, CLIMATE_R001);
    set_map(&climate, CLIMATE_RAIN_HEIGHT);
    const double height_km = climate_at(&climate, 10, -179).values[CLIMATE_RAIN_HEIGHT];
    assert_ok(climate_set_sites(&climate, sites, COUNT_OF(sites), &error), &error);
    const BeamClimate found = climate_at(&climate, 10, -179);
    assert_near(found.values[CLIMATE_R001], 45, 0);
    assert_near(found.values[CLIMATE_RAIN_HEIGHT], height_km, 0);
    assert_near(found.values[CLIMATE_HEIGHT], 0.5, 0);
    assert_near(found.site_km, 9 * 111.195 * cos(to_rad(10)), 0.1);
    set_map(&climate, CLIMATE_R001);
    assert_int_equal(shared_count(climate.sites), 1);
    climate_free(&climate);
}

enum { SITES = 3000, BEAMS = 50 };

static Place draw_place(Random *random)
{
    return (Place){random_below(random, 1600) / 10.0 - 80, random_below(random, 3600) / 10.0 - 180};
}

static double cosine_between(Place a, Place b)
{
    return sin(to_rad(a.lat_deg)) * sin(to_rad(b.lat_deg)) +
           cos(to_rad(a.lat_deg)) * cos(to_rad(b.lat_deg)) * cos(to_rad(a.lon_deg - b.lon_deg));
}

static void assert_saved_alike(const Climate *climate, const Beam *beams, int most_sites)
{
    Climate opened = {0};
    Climate again = {0};
    SharedArray *saved;
    Error error;
    assert_ok(climate_to_save(climate, beams, BEAMS, &saved, &error), &error);
    assert_in_range(shared_count(saved), 1, most_sites);
    for (int i = shared_count(saved) - 1; i >= 0; i--) {
        assert_ok(climate_add_site(&opened, (const ClimateSite *)shared_items(saved) + i, &error),
                  &error);
    }
    for (int beam = 0; beam < BEAMS; beam++) {
        const Place place = beams[beam].place;
        const BeamClimate before = climate_at(climate, place.lat_deg, place.lon_deg);
        const BeamClimate after = climate_at(&opened, place.lat_deg, place.lon_deg);
        assert_memory_equal(before.values, after.values, sizeof before.values);
        assert_near(after.site_km, before.site_km, 0);
    }
    assert_ok(climate_to_save(&opened, beams, BEAMS, &again.sites, &error), &error);
    assert_true(shared_equal(again.sites, saved));
    shared_release(saved);
    climate_free(&opened);
    climate_free(&again);
}

TEST(the_nearest_site_counts_and_few_are_saved)
{
    static ClimateSite sites[SITES];
    Beam beams[BEAMS];
    Climate climate = {0};
    Random random = {13};
    Error error;
    for (int i = 0; i < SITES; i++) {
        sites[i] = (ClimateSite){draw_place(&random), {i / 10.0, NAN, NAN}};
    }
    assert_ok(climate_set_sites(&climate, sites, SITES, &error), &error);
    for (int beam = 0; beam < BEAMS; beam++) {
        const Place place = draw_place(&random);
        int nearest = 0;
        for (int i = 1; i < SITES; i++) {
            if (cosine_between(place, sites[i].place) >
                cosine_between(place, sites[nearest].place)) {
                nearest = i;
            }
        }
        assert_near(climate_at(&climate, place.lat_deg, place.lon_deg).values[CLIMATE_R001],
                    nearest / 10.0, 0);
        assert_ok(beam_init(&beams[beam], "a", place, &error), &error);
    }
    assert_saved_alike(&climate, beams, BEAMS);
    set_map(&climate, CLIMATE_RAIN_HEIGHT);
    assert_saved_alike(&climate, beams, 2 * BEAMS);
    climate_free(&climate);
}

static void assert_rain(Rig *rig, int beam, double r001_mm_h, const char *source)
{
    const json_t *row = row_of(rig_run(rig, "availability"), beam);
    assert_near(number_of(row, "r001_mm_h"), r001_mm_h, 0);
    assert_string_equal(text_of(row, "climate"), source);
    assert_near(payload_fade_db(&model_of(rig)->payload, beam), number_of(row, "fade_db"), 1e-12);
}

TEST(a_beam_takes_its_own_rain_then_the_imported_then_the_default)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set band.up 30GHz; set link.availability 99.5; beam add a 10 10; "
                 "beam add b 20 20 r001=5");
    assert_rain(rig, 0, 30, "default");
    rig_run(rig, "put climate 10 10 80 none none; put climate 20 20 15 none none");
    assert_rain(rig, 0, 80, "imported");
    assert_rain(rig, 1, 5, "own");
    rig_run(rig, "save %s", rig_path(rig, "wet.scn"));
    rig_run(rig, "open %s; beam move a 17 20", rig_path(rig, "wet.scn"));
    assert_rain(rig, 0, 15, "imported");
    assert_contains(text_string(&rig->text), "beam a is that of a site 334 km away");
    rig_run(rig, "undo");
    assert_rain(rig, 0, 80, "imported");
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_map_is_read_in_its_own_layout),
        cmocka_unit_test(an_import_replaces_only_what_it_gives),
        cmocka_unit_test(the_nearest_site_counts_and_few_are_saved),
        cmocka_unit_test(a_beam_takes_its_own_rain_then_the_imported_then_the_default),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
