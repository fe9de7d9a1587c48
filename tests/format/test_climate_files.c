/* The maps here are made up: planes, which bilinear reading gives back exactly. */
#include "support/rig.h"

#include "beamplan/network/climate.h"

typedef struct {
    const char *gap;
    int rows;
    int columns;
    const char *odd_cell; /* in place of the 7th of row 3; or NULL */
    bool decimal_comma;
} MapForm;

/* As P.839-4: from 90N and 0E, every 1.5 degrees. The isotherm is 2 + row/100 + column/1000 km. */
static const char *write_isotherms(Rig *rig, MapForm form)
{
    Text text = {0};
    for (int row = 0; row < form.rows; row++) {
        for (int column = 0; column < form.columns; column++) {
            const int metres = 2000 + 10 * row + column;
            text_add(&text, column > 0 ? form.gap : "");
            if (form.odd_cell && row == 2 && column == 6) {
                text_add(&text, form.odd_cell);
            } else {
                text_format(&text, "%d%c%03d", metres / 1000, form.decimal_comma ? ',' : '.',
                            metres % 1000);
            }
        }
        text_add(&text, "\r\n");
    }
    const char *path = rig_write(rig, "h0.txt", text_string(&text));
    text_free(&text);
    return path;
}

static double climate_at(const Rig *rig, int beam, ClimateQuantity quantity)
{
    const Scenario *scenario = &rig->session.scenario;
    return climate_of_beam(&scenario->climate, &scenario->parameters, &scenario->beams[beam])
        .values[quantity];
}

static Rig *open_pair(void)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set satellite.longitude 0; beam add A 45.75 15; beam add B -30 -15");
    return rig;
}

TEST(the_map_of_isotherms_is_known_by_its_shape)
{
    static const MapForm forms[] = {{" ", 121, .columns = 241},
                                    {", ", 121, .columns = 241},
                                    {",", 121, .columns = 241},
                                    {";", 121, 241, .decimal_comma = true}};
    Rig *rig = open_pair();
    for (int i = 0; i < COUNT_OF(forms); i++) {
        rig_run(rig, "import climate none; import climate %s", write_isotherms(rig, forms[i]));
        /* A is at row 29.5 and column 10; B at row 80 and column 230. */
        assert_near(climate_at(rig, 0, CLIMATE_RAIN_HEIGHT), 2.305 + 0.36, 1e-6);
        assert_near(climate_at(rig, 1, CLIMATE_RAIN_HEIGHT), 3.030 + 0.36, 1e-6);
    }
    rig_run(rig, "import climate none");
    assert_near(climate_at(rig, 0, CLIMATE_RAIN_HEIGHT), 3, 0);
    rig_close(rig);
}

/* As P.837-7: from 90S and 180W, every eighth of a degree. It rains only in the north-east. */
TEST(the_map_of_rain_rates_starts_in_the_south_west)
{
    Rig *rig = open_pair();
    Text rows[2] = {0};
    Text text = {0};
    for (int column = 0; column < 2881; column++) {
        text_add(&rows[0], "1 ");
        text_add(&rows[1], column > 1440 ? "9 " : "2 ");
    }
    for (int row = 0; row < 1441; row++) {
        text_format(&text, "%s\n", text_string(&rows[row > 720]));
    }
    rig_run(rig, "import climate %s", rig_write(rig, "R001.TXT", text_string(&text)));
    assert_near(climate_at(rig, 0, CLIMATE_R001), 9, 0);
    assert_near(climate_at(rig, 1, CLIMATE_R001), 1, 0);
    text_free(&rows[0]);
    text_free(&rows[1]);
    text_free(&text);
    rig_close(rig);
}

TEST(a_bad_map_is_refused_with_its_place)
{
    static const struct {
        MapForm form;
        const char *message;
    } cases[] = {
        {{" ", 121, .columns = 240}, "h0.txt:1: the row has 240 numbers, and each of the map of"},
        {{" ", 3, .columns = 3}, "has 121 rows of 241"},
        {{" ", 120, .columns = 241}, "h0.txt:120: the file ends after 120 rows"},
        {{" ", 122, .columns = 241}, "h0.txt:122: the map of"},
        {{" ", 121, 241, .odd_cell = "2 2"}, "h0.txt:3: the row has 242 numbers"},
        {{",", 121, 241, .odd_cell = ""}, "h0.txt:3: column 7: the cell is empty"},
        {{" ", 121, 241, .odd_cell = "NaN"}, "h0.txt:3: column 7: 'NaN' is not a number"},
        {{" ", 121, 241, .odd_cell = "2.o1"}, "h0.txt:3: column 7: '2.o1' is not a number"},
        {{" ", 121, 241, .odd_cell = "87"}, "h0.txt:3: column 7: 87 is out of range"},
    };
    Rig *rig = open_pair();
    rig_write(rig, "good.csv", "lat,lon,r001\n45,15,50\n");
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(rig_fail(rig, "import climate %s/good.csv %s", rig->folder,
                                 write_isotherms(rig, cases[i].form)),
                        cases[i].message);
    }
    write_isotherms(rig, (MapForm){" ", 121, .columns = 241});
    assert_contains(rig_fail(rig, "import climate %s %s", rig->path, rig->path),
                    "are both maps of rain_height");
    rig_close(rig);
}

TEST(each_beam_takes_its_nearest_site)
{
    Rig *rig = open_pair();
    rig_write(rig, "south.csv", "lat,lon,r001,h0\n30S,15W,70,4\n");
    rig_run(rig, "import climate %s/south.csv %s", rig->folder,
            rig_write(rig, "north.csv",
                      "Latitude;Longitude;R0.01 (mm/h);Rain height (m);Height (m)\n"
                      "45,5;15;42,5;3200;250\n40;15;99;;\n"));
    assert_int_equal(integer_of(rig->json, "sites"), 3);
    assert_near(climate_at(rig, 0, CLIMATE_R001), 42.5, 0);
    assert_near(climate_at(rig, 0, CLIMATE_RAIN_HEIGHT), 3.2, 0);
    assert_near(climate_at(rig, 0, CLIMATE_HEIGHT), 0.25, 0);
    assert_near(climate_at(rig, 1, CLIMATE_R001), 70, 0);
    assert_near(climate_at(rig, 1, CLIMATE_RAIN_HEIGHT), 4.36, 0);
    const double fade_db =
        number_of(rig_run(rig, "rain lat=-30 lon=-15 r001=70 rain_height=4.36"), "attenuation_db");
    assert_near(number_of(rig_run(rig, "rain beam=B"), "attenuation_db"), fade_db, 1e-9);
    assert_near(number_of(rig_run(rig, "rain lat=-30 lon=-15"), "attenuation_db"), fade_db, 1e-9);
    static const char *const bad[][2] = {
        {"lat,lon,r001\n45,15,30\n46,15,wet\n", "t.csv:3: r001: 'wet' is not a number"},
        {"lat,lon,rain\n45,15,30\n", "columns=r001:HEADING"},
        {"lat,lon,r001\n15,45.75,30\n", "swap=yes"},
        {"45,15,30\n", "header=lat,lon,r001"},
    };
    for (int i = 0; i < COUNT_OF(bad); i++) {
        assert_contains(rig_fail(rig, "import climate %s", rig_write(rig, "t.csv", bad[i][0])),
                        bad[i][1]);
    }
    rig_run(rig, "import climate %s header=lat,lon,r001", rig->path);
    assert_near(climate_at(rig, 0, CLIMATE_R001), 30, 0);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_map_of_isotherms_is_known_by_its_shape),
        cmocka_unit_test(the_map_of_rain_rates_starts_in_the_south_west),
        cmocka_unit_test(a_bad_map_is_refused_with_its_place),
        cmocka_unit_test(each_beam_takes_its_nearest_site),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
