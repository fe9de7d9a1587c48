#include "support/rig.h"

typedef struct {
    const char *command;
    double expected;
    double tolerance;
} Case;

static void check_cases(const Case *cases, int count, const char *field)
{
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < count; i++) {
        const json_t *json = rig_run(rig, "%s", cases[i].command);
        check_near(number_of(json, field), cases[i].expected, cases[i].tolerance, cases[i].command,
                   __FILE__, __LINE__);
        assert_at_least(rows_in(json), 1);
        assert_at_least(rig->session.last_plot.series_count, 1);
    }
    rig_close(rig);
}

TEST(patterns_match_other_programs)
{
    static const Case cases[] = {
        /* The tests of Springbok, for the ITU's antenna pattern library. */
        {"gain ap8 gain=53.7 angle=0.2", 49.718928, 1e-5},
        {"gain ap8 gain=53.7 angle=0.5", 36.5, 1e-5},
        {"gain ap8 gain=53.7 angle=4.5", 15.669687, 1e-5},
        {"gain ap8 gain=33.7 angle=150", -3, 1e-5},
        {"gain s580 gain=54.4 angle=0.2", 50.413404, 1e-5},
        {"gain s580 gain=54.4 angle=0.7", 32.872549, 1e-5},
        {"gain s580 gain=44 angle=22", -3.5, 1e-5},
        {"gain s672 gain=40 width=1.55 sidelobe=-10 angle=10", 22.232543, 1e-5},
        /* The tests of igorauad/link-budget. */
        {"gain s465 diameter=0.6 frequency=11.7 angle=2", 30, 0.05},
        {"gain s465 diameter=0.6 frequency=11.7 angle=3", 20.1, 0.05},
        {"gain s465 diameter=1.2 frequency=11.7GHz angle=1", 36, 0.05},
        {"gain s465 diameter=1.2 frequency=11.7e9 angle=80", -10, 0.05},
        /* The output of murzabaevb/antennas. */
        {"gain f1245 gain=40.5 diameter=0.6 frequency=21.7 angle=2", 23.285299, 1e-5},
        {"gain f1245 gain=40.5 diameter=0.6 frequency=21.7 angle=48", -11.188951, 1e-5},
        {"gain f1245 gain=50 diameter=1.8 frequency=21.7 angle=0.62", 33.723673, 1e-5},
        /* The tests of ns-3. */
        {"gain aperture gain=0 diameter=0.21414 frequency=28 angle=10", -30.5363, 0.05},
    };
    check_cases(cases, COUNT_OF(cases), "gain_dbi");
}

TEST(patterns_match_hand_derivations)
{
    static const Case cases[] = {
        /* 100 wavelengths: the plateau is 32 - 25 log(15.85 / 100^0.6), or 2 + 15 log 100. */
        {"gain s465 diameter=2.99792458 frequency=10 angle=0.9", 32, 0.01},
        /* 20 wavelengths that transmit keep the main lobe: 34.09 - 0.0025 (20 x 3)^2. */
        {"gain s465 diameter=0.599584916 frequency=10 use=transmit angle=3", 25.09, 0.01},
        {"gain s580 gain=54.4 angle=30", -4.928, 0.001}, /* 32 - 25 log 30 */
        {"gain s580 gain=54.4 angle=-350", 4, 1e-9},     /* 29 - 25 log 10 */
        {"gain f1245 gain=50 frequency=80 angle=100", -21, 1e-9},
        {"gain f1245 gain=50 frequency=80 angle=120", -23, 1e-9},
        {"gain s672 angle=0.51535", 33, 1e-9}, /* the scenario's 36 dBi, at half its 1.0307 deg */
    };
    check_cases(cases, COUNT_OF(cases), "gain_dbi");
}

TEST(fades_match_the_itu_validation_examples)
{
    static const Case cases[] = {
        {"rain lat=41.9 height=0.046123 rain_height=3.047493 frequency=29 elevation=40.232036 "
         "tilt=0 percent=0.1 r001=33.936232",
         10.731008, 1e-4},
        {"rain lat=41.9 frequency=29 elevation=40 r001=0", 0, 0},
        {"rain lat=41.9 frequency=29 elevation=40 height=3.5 rain_height=3", 0, 0},
        {"scintillation frequency=14.25 elevation=31.076991 diameter=1 efficiency=0.65 percent=1 "
         "nwet=50.389262",
         0.261932, 1e-5},
        {"scintillation frequency=20 elevation=20.143358 diameter=1 efficiency=0.65 percent=0.01 "
         "nwet=61.731573",
         1.409803, 1e-5},
        {"scintillation frequency=50 elevation=80 diameter=30", 0, 0}, /* all averaged out */
    };
    check_cases(cases, COUNT_OF(cases), "attenuation_db");
}

TEST(enhancement_follows_its_polynomial)
{
    Rig *rig = rig_open(NULL);
    /* At 0.01 %: 2.672 + 2 x 1.258 - 4 x 0.0835 + 8 x 0.0597. */
    const json_t *json = rig_run(rig, "scintillation frequency=20 elevation=20 percent=0.01");
    assert_near(number_of(json, "enhancement_db") / number_of(json, "sigma_db"), 5.3316, 1e-9);
    rig_close(rig);
}

TEST(gases_match_other_computations)
{
    /* The tests of ITU-Rpy, for P.676-10. */
    static const Case oxygen[] = {{"gas frequency=29 temperature=9.574", 0.02043748, 5e-6}};
    static const Case vapour[] = {
        {"gas frequency=20 vapour=4.9815429 temperature=5.9435147", 0.0674272, 5e-6}};
    /* Computed independently. */
    static const Case paths[] = {
        {"gas frequency=28 elevation=30", 0.500, 0.001},
        {"gas frequency=21.4 air=driest lat=10 elevation=0", 39.53, 0.01},
        {"gas frequency=21.4 air=driest lat=-30 elevation=2", 5.77, 0.01},
        {"gas frequency=21.4 air=driest lat=60 elevation=5", 1.67, 0.01},
    };
    check_cases(oxygen, COUNT_OF(oxygen), "oxygen_db_km");
    check_cases(vapour, COUNT_OF(vapour), "vapour_db_km");
    check_cases(paths, COUNT_OF(paths), "attenuation_db");
}

TEST(the_scenario_gives_the_path)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set band.down 20GHz; set link.direction down; beam add under 0 0; "
                 "beam add north 60 0");
    /* atan((cos 60 - 6378.137 / 42164.17) / sin 60) */
    assert_near(number_of(rig_run(rig, "rain"), "elevation_deg"), 21.934, 0.001);
    assert_near(number_of(rig->json, "frequency_hz"), 20e9, 0);
    assert_near(number_of(rig_run(rig, "gas beam=under"), "elevation_deg"), 90, 1e-9);
    assert_near(number_of(rig_run(rig, "scintillation lat=60S"), "elevation_deg"), 21.934, 0.001);
    rig_run(rig, "new");
    assert_contains(rig_fail(rig, "rain elevation=30"), "give lat=");
    assert_contains(rig_fail(rig, "gas"), "give lat= or elevation=");
    rig_close(rig);
}

TEST(a_formula_outside_its_range_says_so)
{
    static const char *const refused[][2] = {
        {"rain percent=10", "0.001 to 5 %"},
        {"rain frequency=60", "1 to 55 GHz"},
        {"rain lat=85", "below the horizon"},
        {"rain beam=nobody", "no beam 'nobody'"},
        {"gas frequency=45", "1 to 40 GHz"},
        {"scintillation frequency=20 elevation=3", "5 to 90 deg"},
        {"scintillation frequency=2 elevation=30", "4 to 55 GHz"},
        {"scintillation frequency=20 elevation=30 percent=0.0003", "0.01 to 50 %"},
        {"gain ap8 gain=5", "9.3 dBi or more"},
        {"gain ap8 gain=20 diameter=3 frequency=12", "below the first side lobe"},
        {"gain ap8 gain=60 diameter=0.6 frequency=12", "has at most 37.6 dBi"},
        {"gain ap8 diameter=1 frequency=11700", "give its unit"},
        {"gain ap8 width=2", "does not apply"},
        {"gain aperture angle=100", "ends at 90"},
    };
    static const char *const warned[][2] = {
        {"gain s580 gain=35", "Appendix 8 pattern"},
        {"gain s465 diameter=1 frequency=40", "2 to 31 GHz"},
        {"gas frequency=20 elevation=2", "from 5 deg up"},
    };
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(refused); i++) {
        assert_contains(rig_fail(rig, "%s", refused[i][0]), refused[i][1]);
    }
    for (int i = 0; i < COUNT_OF(warned); i++) {
        rig_run(rig, "%s", warned[i][0]);
        assert_contains(text_string(&rig->text), warned[i][1]);
    }
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(patterns_match_other_programs),
        cmocka_unit_test(patterns_match_hand_derivations),
        cmocka_unit_test(fades_match_the_itu_validation_examples),
        cmocka_unit_test(enhancement_follows_its_polynomial),
        cmocka_unit_test(gases_match_other_computations),
        cmocka_unit_test(the_scenario_gives_the_path),
        cmocka_unit_test(a_formula_outside_its_range_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
