#include "support/rig.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/random.h"
#include "beamplan/format/gis/geojson.h"
#include "beamplan/format/gis/gxt_import.h"

#include <stdlib.h>
#include <string.h>

#define HEAD "[FormatInfo]\nformat_ver=1\n[GeoMain]\nsat_name=A B\nlong_nom=-76.00\n"
#define DIAGRAM "[COHeader]\nbeam_id=G\nemi_rcp=E\npolar_disc=C\nn_bore=1\nn_cont=1\n"

/* Four points of the -2 dB contour of beam GBLD in the FCC filing of ECHO-EX at 76W: a circle 7.07
 * to 7.10 degrees from nadir. */
#define CIRCLE                                                                                     \
    "n_point=5\nP1=-28.488;0\nP2=-76;-47.737\nP3=-123.513;0\nP4=-76;47.737\nP5=-28.488;0\n"
#define SAMPLE HEAD "n_diag=1\n" DIAGRAM "[B1]\ngain=0.00\np=-76;0\n[C1]\ngain=-2.00\n" CIRCLE
#define AREA HEAD "[SAHeader]\nbeam_id=S\nn_rgn=1\n[SR1]\nn_point=3\np1=-80;0\np2=-70;0\np3=-75;9\n"

static const json_t *import(Rig *rig, const char *text)
{
    return rig_run(rig, "new; set antenna.type s672; import gxt %s",
                   rig_write(rig, "in.gxt", text));
}

TEST(a_contour_is_read_however_it_is_written)
{
    static const char *const forms[] = {
        SAMPLE,
        HEAD DIAGRAM "[B1]\ngain=49.65\np1=-76;0\n[C1]\ngain=-2\n" CIRCLE,
        HEAD DIAGRAM "[B1]\ngain=56.61\np=-76;0\n[C1]\ngain=54.61\n" CIRCLE,
        "\xEF\xBB\xBF; note\r\n[geomain]\r\nLONG_NOM = 284 "
        "\r\n\r\n[coheader]\r\nbeam_id=G\r\n[c1]\r\n"
        "gain=-2,0\r\np1=-28,488;+0\r\np2=-76;-47,737\r\np3=236.487;0\r\np4=-76; 47.737\r\n"
        "p5=-28.488;0\r\n[GSOHeader]\r\nx=1\r\n",
    };
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(forms); i++) {
        const json_t *row = row_of(import(rig, forms[i]), 0);
        const Scenario *scenario = &rig->session.scenario;
        assert_near(number_of(row, "level_db"), -2, 1e-9);
        assert_near(number_of(row, "lat"), 0, 1e-6);
        assert_near(number_of(row, "lon"), -76, 0.01);
        assert_near(number_of(row, "radius_deg"), 7.085, 0.02);
        assert_near(scenario->parameters.orbit.longitude_deg, -76, 0);
        assert_near(scenario->beams[0].place.lon_deg, -76, 0.01);
        /* S.672: 2 dB is at sqrt(2/3) of the half-width. */
        assert_near(scenario->beams[0].fields[BEAM_WIDTH], 2 * 7.085 / sqrt(2.0 / 3), 0.05);
    }
    rig_close(rig);
}

TEST(an_export_imports_to_the_same_beams)
{
    static const char *const networks[] = {
        "open thesis-40; beam set 39 width 2.5; beam set 3 width 0.31",
        "open pacific",
        "new; set antenna.type planar; grid rings 1 70S 20W width=1.5; beam add x 0 0 width=10",
        "new; beam add ' [B1] 100%41 ' 1 1; beam add \"a\\x0an_cont=9\" 2 2; beam add Томск 3 3",
    };
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(networks); i++) {
        Scenario before = {0};
        Error error = {0};
        rig_run(rig, "%s; export gxt %s", networks[i], rig_path(rig, "out.gxt"));
        assert_ok(scenario_copy(&before, &rig->session.scenario, &error), &error);
        rig_run(rig, "import gxt %s", rig_path(rig, "out.gxt"));
        assert_true(scenario_equal(&before, &rig->session.scenario));

        rig_run(rig, "grid rings 0 0 %g prefix=gone replace=yes; import gxt %s replace=yes",
                before.parameters.orbit.longitude_deg, rig_path(rig, "out.gxt"));
        const Scenario *after = &rig->session.scenario;
        assert_int_equal(after->beam_count, before.beam_count);
        for (int beam = 0; beam < before.beam_count; beam++) {
            assert_string_equal(after->beams[beam].name, before.beams[beam].name);
            before.beams[beam].fields[BEAM_POWER] = NAN; /* the file's gains are relative */
            assert_true(beam_radio_equal(&after->beams[beam], &before.beams[beam]));
        }
        scenario_free(&before);
    }
    rig_run(rig, "beam add global 0 0 width=20; export gxt - level=10");
    assert_contains(text_string(&rig->text), "beyond the horizon");
    rig_close(rig);
}

TEST(a_service_area_gives_no_beams_but_can_be_covered)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "import gxt %s replace=yes", rig_write(rig, "area.gxt", AREA));
    assert_int_equal(integer_of(rig->json, "beams"), 40);
    assert_contains(text_string(&rig->text), "grid polygon");
    rig_run(rig, "new; set satellite.longitude -76; grid polygon %s", rig_path(rig, "area.gxt"));
    assert_in_range(integer_of(rig->json, "beams"), 5, 15);
    assert_contains(rig_fail(rig, "grid polygon %s", rig_write(rig, "in.gxt", SAMPLE)),
                    "no service area");
    rig_close(rig);
}

TEST(a_bad_file_is_refused_with_its_line)
{
    static const char *const cases[][2] = {
        {"beam,lat,lon\n", "in.gxt:1: 'beam,lat,lon' is not the start of a GXT file"},
        {SAMPLE, "use replace=yes"},
        {SAMPLE "P6=0;0\n", "in.gxt:16: n_point is 5, but the file has 6"},
        {HEAD DIAGRAM "[B1]\np=-76;0\n",
         "in.gxt:6: n_cont is 1, but the file has 0; it may be cut"},
        {HEAD "n_diag=2\n[COHeader]\nbeam_id=G\n[B1]\np=-76;0\n", "n_diag is 2"},
        {HEAD DIAGRAM "[B1]\np=0;-100\n", "in.gxt:13: p: "},
        {HEAD DIAGRAM "[B1]\np=-76 0\n", "semicolon"},
        {HEAD DIAGRAM "[C1]\ngain=nan\n", "in.gxt:13: gain: "},
        {HEAD "[C1]\n", "should follow [COHeader]"},
        {"[COHeader]\nbeam_id=G\n[B1]\np=0;0\n", "no long_nom"},
        {HEAD "[COHeader]\nbeam_id=G\n[B1]\np=100;0\n", "off the Earth"},
    };
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(rig_fail(rig, "import gxt %s", rig_write(rig, "in.gxt", cases[i][0])),
                        cases[i][1]);
    }
    rig_close(rig);
}

/* Either reader takes the text whole, or says why not. */
static bool read_either(const char *text)
{
    Error error = {0};
    Region region = {0};
    Scenario scenario;
    Gxt gxt = {0};
    GxtCounts counts;
    scenario_init(&scenario);
    const bool ok =
        gxt_recognise(text)
            ? gxt_read(&gxt, "text", text, &error) &&
                  gxt_import(&gxt, &(GxtChoices){0}, &scenario, &counts, &(Job){0}, &error)
            : geojson_read("text", text, &(GeoJsonReading){0}, &region, &error);
    assert_true(ok ? scenario_check(&scenario, &error) : error.text[0] != '\0');
    gxt_free(&gxt);
    region_free(&region);
    scenario_free(&scenario);
    return ok;
}

TEST(damaged_files_are_read_or_refused)
{
    static const char *const seeds[] = {
        SAMPLE, AREA,
        "{\"type\":\"MultiPolygon\",\"coordinates\":[[[[170,1],[-170,2.5],[175,30]]]]}"};
    static const char alphabet[] = "0123456789-.,;=[]{}\"\npe%";
    Random random = {3};
    int accepted = 0;
    for (int i = 0; i < 3000; i++) {
        char *text = strdup(seeds[i % COUNT_OF(seeds)]);
        assert_non_null(text);
        const int length = (int)strlen(text);
        for (int k = random_below(&random, 3); k >= 0; k--) {
            text[random_below(&random, length)] =
                alphabet[random_below(&random, COUNT_OF(alphabet))];
        }
        accepted += read_either(text);
        free(text);
    }
    assert_in_range(accepted, 100, 2900);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_contour_is_read_however_it_is_written),
        cmocka_unit_test(an_export_imports_to_the_same_beams),
        cmocka_unit_test(a_service_area_gives_no_beams_but_can_be_covered),
        cmocka_unit_test(a_bad_file_is_refused_with_its_line),
        cmocka_unit_test(damaged_files_are_read_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
