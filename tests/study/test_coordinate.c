#include "support/rig.h"

#include "beamplan/base/maths.h"

#include <string.h>

#define HEADER                                                                                     \
    "network,administration,longitude,frequency,density,peak,aim_lat,aim_lon,major,minor,"         \
    "orientation,station_lat,station_lon,gain,noise,service\n"
#define VICTIM "A,X,0,21.7,-60,40,0,0,2,2,0,0,0,40.5,200,\n"

static const json_t *coordinate(Rig *rig, const char *list, const char *options)
{
    return rig_run(rig, "coordinate %s %s", rig_write(rig, "list.csv", list), options);
}

static const json_t *pair_of(const json_t *json, const char *victim)
{
    int row = 0;
    while (strcmp(text_of(row_of(json, row), "victim"), victim) != 0) {
        row++;
    }
    return row_of(json, row);
}

static double rise_db(const json_t *json)
{
    return to_db(number_of(pair_of(json, "A"), "dt_t_percent") / 100);
}

/* A's station is under its satellite. B, 4 deg away, is 35804 km off and 4.712 deg from the zenith,
 * where the dish has 52 - 16.4 - 25 log 4.712 = 18.77 dBi. So dT is -60 + 40 + 18.77 - 210.26 +
 * 228.60 = 17.11 dBK, against T of 23.01 dBK; and C/N is -20 + 40.5 - 210.25 + 228.60 - 23.01. */
static const double plain_rise_db = -5.90;

TEST(a_pair_matches_a_hand_derivation)
{
    const char *list = HEADER VICTIM "B,Y,4,21.7,-60,40,0,0,2,2,0,0,0,40.5,2000,\n";
    Rig *rig = rig_open(NULL);
    assert_near(rise_db(coordinate(rig, list, "tolerance=0")), plain_rise_db, 0.01);
    assert_near(number_of(pair_of(rig->json, "A"), "cn_db"), 15.84, 0.01);
    assert_near(number_of(pair_of(rig->json, "A"), "ci_db"), 21.74, 0.01);
    assert_int_equal(integer_of(rig->json, "pairs"), 2);
    assert_near(number_of(rig->json, "percent"), 50, 0); /* B is ten times as noisy */
    assert_near(number_of(rig->json, "ci20_percent"), 100, 0);
    assert_near(rise_db(coordinate(rig, list, "")), plain_rise_db + 25 * log10(4 / 3.8), 0.01);
    coordinate(rig, list, "tolerance=0 table=networks");
    assert_int_equal(integer_of(row_of(rig->json, 0), "affected_by"), 1);
    assert_int_equal(integer_of(row_of(rig->json, 0), "affects"), 0);
    assert_near(number_of(row_of(rig->json, 0), "total_ci_db"), 21.74, 0.01);
    rig_close(rig);
}

TEST(geometry_and_bands_shape_the_interference)
{
    static const struct {
        const char *row;
        double change_db;
    } cases[] = {
        /* Aimed at its own nadir, 0.712 deg east of A's station: 3 (0.712 / half width)^2 down. */
        {"B,Y,4,21.7,-60,40,0,4,2,1,0,0,0,40.5,200,\n", -1.52},
        {"B,Y,4,21.7,-60,40,0,4,2,1,90,0,0,40.5,200,\n", -6.08},
        {"B,Y,-4,21.7,-60,40,0,0,2,2,0,0,0,40.5,200,\n", 0},
        {"B,Y,4,21.7,-60,,0,0,2,2,0,0,0,40.5,200,\n", -1.57},   /* 10 log(27843 / 4) = 38.43 */
        {"B,Y,4,22.1,-60,40,0,0,2,2,0,0,0,40.5,200,\n", -0.08}, /* they share 21.8 to 22 GHz */
        {"B,Y,0.0,21.7,-60,40,0,0,2,2,0,0,0,40.5,200,\n", 21.73},
    };
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Text list = {0};
        text_format(&list, HEADER VICTIM "%s", cases[i].row);
        assert_near(rise_db(coordinate(rig, list.bytes, "tolerance=0")),
                    plain_rise_db + cases[i].change_db, 0.02);
        text_free(&list);
    }
    coordinate(rig,
               HEADER VICTIM "next,Y,4,22.3,-60,40,0,0,2,2,0,0,0,40.5,200,\n"
                             "hidden,Z,100,21.7,-30,40,0,100,17,17,0,0,100,40.5,200,\n"
                             "own,x,1,21.7,-60,40,0,0,2,2,0,0,0,40.5,200,\n",
               "");
    assert_int_equal(integer_of(rig->json, "pairs"), 10);
    assert_near(number_of(row_of(rig->json, 0), "dt_t_percent"), 0, 0);
    assert_contains(text_string(&rig->text), "6 pairs have no frequency in common");
    rig_close(rig);
}

TEST(the_date_line_is_no_barrier)
{
    Rig *rig = rig_open(NULL);
    coordinate(rig,
               HEADER "A,X,178E,21.7,-60,40,0,178,2,2,0,0,178,40.5,200,\n"
                      "B,Y,178W,21.7,-60,40,0,178,2,2,0,0,178,40.5,200,\n",
               "");
    assert_near(rise_db(rig->json), plain_rise_db + 25 * log10(4 / 3.8), 0.01);
    rig_close(rig);
}

TEST(each_remedy_does_what_it_says)
{
    const char *list = HEADER "A,X,0,21.7,-60,,10,0,12,12,0,0,0,46,300,0 5E|0 5W|2N 0|2S 0\n"
                              "B,Y,4,21.7,-50,,0,0,9,9,0,50,4,38,150,\n";
    Rig *rig = rig_open(NULL);
    const double filed_db = number_of(pair_of(coordinate(rig, list, ""), "A"), "cn_db");
    assert_near(number_of(pair_of(coordinate(rig, list, "remedy=equal"), "B"), "cn_db"), 20, 1e-9);
    const json_t *row = row_of(coordinate(rig, list, "remedy=equal table=filings"), 0);
    assert_near(number_of(row, "gain_dbi"), 40.5, 0.05); /* the paper's, for 0.6 m */
    assert_near(number_of(row, "noise_k"), 180, 0);

    rig_run(rig, "rain lat=50 frequency=21.7 percent=0.3");
    const double fade_db = number_of(rig->json, "attenuation_db");
    row = pair_of(coordinate(rig, list, "remedy=rain"), "B");
    const double noise_db = 10 * log10(1 + 275 * (1 - pow(10, -fade_db / 10)) / 180);
    assert_near(number_of(row, "cn_db"), 14 + fade_db + noise_db, 0.01);

    /* A rhombus lies in the ellipse on its diagonals. From orbit, 5 deg of ground is 0.8893 deg,
     * and 2 deg is 0.3564. */
    row = row_of(coordinate(rig, list, "remedy=coverage table=filings"), 0);
    assert_near(number_of(row, "major_deg"), 2 * 0.8893, 0.001);
    assert_near(number_of(row, "minor_deg"), 2 * 0.3564, 0.001);
    assert_near(number_of(row, "aim_lat"), 0, 0.001);
    assert_near(number_of(row_of(rig->json, 1), "major_deg"), 9, 0);
    assert_contains(text_string(&rig->text), "1 of 2 networks keep their coverage");
    row = pair_of(coordinate(rig, list, "remedy=coverage"), "A");
    assert_near(number_of(row, "cn_db"), filed_db, 1e-9);
    rig_close(rig);
}

#define UP_HEADER                                                                                  \
    "network,administration,longitude,frequency,density,peak,aim_lat,aim_lon,major,station_lat,"   \
    "station_lon,gain,noise,up_frequency,up_density,satellite_noise,up_gain,gamma\n"
#define UP_VICTIM(gamma) "A,X,0,21.7,-60,40,0,0,2,0,0,40.5,200,30,-50,500,43," gamma "\n"
#define UP_OTHER "B,Y,4,21.7,-60,40,0,0,2,0,0,40.5,2000,30,-55,900,43,\n"

/* The pair of the first test. B's station is under A, 35786 km away, which lies 4.712 deg off its
 * axis. Its dish of 43 dBi has 10 log(D/lambda) = 17.65, and so 52 - 17.65 - 16.83 = 17.52 dBi
 * there. So dTs is -55 + 17.52 + 40 - 213.06 + 228.60 = 18.06 dBK, or 63.9 K, against 500 K; and
 * C/N is -50 + 43 + 40 - 213.06 + 228.60 - 26.99 = 21.55 dB. The downlink's dTe is 51.4 K. */
TEST(the_uplink_matches_a_hand_derivation)
{
    const char *apart = UP_HEADER UP_VICTIM("") UP_OTHER;
    Rig *rig = rig_open(NULL);
    assert_near(rise_db(coordinate(rig, apart, "tolerance=0 link=up")), -8.93, 0.01);
    assert_near(number_of(pair_of(rig->json, "A"), "cn_db"), 21.55, 0.01);
    assert_near(number_of(pair_of(rig->json, "A"), "ci_db"), 30.48, 0.02);
    assert_near(rise_db(coordinate(rig, apart, "tolerance=0 link=down")), plain_rise_db, 0.01);
    assert_near(rise_db(coordinate(rig, apart, "tolerance=0")), plain_rise_db, 0.01);
    assert_near(number_of(pair_of(rig->json, "A"), "up_dt_t_percent"), 12.78, 0.03);
    assert_near(number_of(pair_of(rig->json, "A"), "ci_db"), 21.74, 0.01);

    /* Through a transponder: (6.39 + 51.4) / (50 + 200), and a C/N of 15.84 dB times 200 / 250. */
    coordinate(rig, UP_HEADER UP_VICTIM("-10") UP_OTHER, "tolerance=0");
    assert_near(number_of(pair_of(rig->json, "A"), "dt_t_percent"), 23.12, 0.05);
    assert_near(number_of(pair_of(rig->json, "A"), "cn_db"), 14.87, 0.01);
    rig_run(rig, "coordinate %s tolerance=0 table=networks", rig->path);
    assert_near(number_of(row_of(rig->json, 0), "total_ci_db"), 14.87 + 6.36, 0.02);
    rig_run(rig, "coordinate %s table=filings; export table %s/again.csv", rig->path, rig->folder);
    rig_run(rig, "coordinate %s tolerance=0", rig_path(rig, "again.csv"));
    assert_near(number_of(pair_of(rig->json, "A"), "dt_t_percent"), 23.12, 0.05);

    assert_contains(rig_fail(rig, "coordinate %s link=up", rig_write(rig, "l.csv", HEADER VICTIM)),
                    "no uplinks");
    assert_contains(
        rig_fail(rig, "coordinate %s",
                 rig_write(rig, "l.csv", UP_HEADER "A,X,0,21.7,-60,40,0,0,2,0,0,40.5,200,30\n")),
        "l.csv:2: an uplink needs");
    rig_close(rig);
}

TEST(the_remedies_set_the_uplink_too)
{
    const char *list = UP_HEADER UP_VICTIM("-10") UP_OTHER;
    Rig *rig = rig_open(NULL);
    assert_near(number_of(pair_of(coordinate(rig, list, "remedy=equal link=up"), "A"), "cn_db"), 20,
                1e-9);
    /* The downlink's carrier rises by 20 - 15.84 + 10 log(180 / 200), and the uplink's falls
     * by 1.55. */
    coordinate(rig, list, "remedy=equal table=filings");
    assert_near(number_of(row_of(rig->json, 0), "gamma_db"), -10 + 3.70 + 1.55, 0.02);
    const double fade_db = number_of(
        rig_run(rig, "rain lat=0 elevation=90 frequency=30 percent=0.3"), "attenuation_db");
    assert_near(number_of(pair_of(coordinate(rig, list, "remedy=rain link=up"), "A"), "cn_db"),
                14 + fade_db, 0.005);
    rig_close(rig);
}

TEST(a_bare_bandwidth_needs_its_unit)
{
    Rig *rig = rig_open(NULL);
    const char *sample = "coordinate tests/format/samples/coordinate-bare-bandwidth.csv";
    assert_contains(rig_fail(rig, "%s", sample), ".csv:2: a bandwidth of 1000 needs its unit");
    assert_contains(rig_fail(rig, "%s columns=bandwidth:none bandwidth=1000", sample), "1000MHz");
    rig_run(rig, "%s columns=bandwidth:none bandwidth=1000 MHz", sample);
    assert_int_equal(integer_of(rig->json, "over"), 2);
    rig_close(rig);
}

TEST(the_shares_agree_with_the_pairs)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "coordinate synthetic-networks remedy=rain");
    assert_contains(text_string(&rig->text), "synthetic");
    const int pairs = rows_in(rig->json);
    int over = 0;
    int meeting = 0;
    double before = INFINITY;
    for (int i = 0; i < pairs; i++) {
        const json_t *row = row_of(rig->json, i);
        const double percent = number_of(row, "dt_t_percent");
        assert_at_most(percent, before);
        before = percent;
        over += percent > 6;
        meeting += percent > 6 && number_of(row, "ci_db") >= 14;
    }
    /* 26 squared, less the squares of the administrations' 4, 2, 4, 3, 3, 2, 2, 2, 2 and 2. */
    assert_int_equal(pairs, 602);
    const double seventh = number_of(row_of(rig->json, 6), "dt_t_percent");
    rig_run(rig, "coordinate synthetic-networks.csv remedy=rain top=7");
    assert_int_equal(rows_in(rig->json), 7);
    assert_near(number_of(row_of(rig->json, 6), "dt_t_percent"), seventh, 0);
    const json_t *row = row_of(rig_run(rig, "coordinate remedies synthetic-networks"), 2);
    assert_near(number_of(row, "percent"), 100.0 * over / pairs, 1e-9);
    assert_near(number_of(row, "ci14_percent"), 100.0 * meeting / over, 1e-9);
    rig_close(rig);
}

TEST(the_scenario_can_be_a_network)
{
    Rig *rig = rig_open(NULL);
    /* The B of the first test: an EIRP of -20 dBW/Hz in a beam 2 deg wide. */
    rig_run(rig, "new; set satellite.longitude 4; set band.down 21.7GHz; set satellite.eirp 37; "
                 "set carrier.noise_bandwidth 1MHz; set beam.width 2; beam add b 0 0 power=3");
    assert_near(rise_db(coordinate(rig, HEADER VICTIM, "scenario=Y tolerance=0")), plain_rise_db,
                0.01);
    /* Its terminal has no dish, so A's equal EIRP arrives as strong as its own. */
    assert_near(number_of(row_of(rig->json, 1), "ci_db"), 0, 0.01);
    /* And the B of the uplink: an EIRP of -12 dBW/Hz from a dish of 43 dBi. */
    rig_run(rig, "set band.up 30GHz; set terminal.eirp 45; set terminal.gain %f",
            43 - 20 * log10(30 / 21.7));
    assert_near(rise_db(coordinate(rig, UP_HEADER UP_VICTIM(""), "scenario=Y tolerance=0 link=up")),
                -8.93, 0.01);
    rig_run(rig, "beam rm b");
    assert_contains(rig_fail(rig, "coordinate synthetic-networks scenario=Y"), "no beams");
    rig_close(rig);
}

TEST(the_example_of_appendix_8_gives_its_share)
{
    const char *links = "coordinate pair up=-37,14.5,15.5,200 down=-57,15.5,14.5,196 noise=105";
    Rig *rig = rig_open(NULL);
    rig_run(rig, "%s gamma=-15", links);
    assert_near(number_of(rig->json, "dt_satellite_k"), 145, 0.5);
    assert_near(number_of(rig->json, "dt_station_k"), 3.6, 0.05);
    assert_near(number_of(rig->json, "dt_k"), 8.2, 0.05);
    assert_near(number_of(rig->json, "dt_t_percent"), 7.8, 0.05);
    rig_run(rig, "%s gamma=-15 isolation=4,1", links);
    assert_near(number_of(rig->json, "dt_k"), 4.6 / 4 + 3.6, 0.05);
    assert_contains(rig_fail(rig, "%s", links), "gamma= is missing");
    assert_contains(rig_fail(rig, "coordinate pair noise=100 up=1,2,3"), "two gains");
    assert_contains(rig_fail(rig, "coordinate pair noise=100"), "up=, down= or both");
    rig_close(rig);
}

TEST(a_bad_row_is_named_with_its_line)
{
    static const char *const cases[][2] = {
        {"A,Y,4,21.7,-60,40,0,0,2,2,0,0,0,40.5,200,", "already a network 'A'"},
        {"B,,4,21.7,-60,40,0,0,2,2,0,0,0,40.5,200,", "administration: give a name"},
        {"B,Y,4,21700,-60,40,0,0,2,2,0,0,0,40.5,200,", "give its unit"},
        {"B,Y,4,21.7,60,40,0,0,2,2,0,0,0,40.5,200,", "-150 to 0"},
        {"B,Y,4,21.7,-60,40,0,120,2,2,0,0,0,40.5,200,", "the aim at"},
        {"B,Y,4,21.7,-60,40,0,0,2,3,0,0,0,40.5,200,", "more than the major"},
        {"B,Y,4,21.7,-60,40,0,0,2,2,0,85,0,40.5,200,", "the station at"},
        {"B,Y,4,21.7,-60,40,0,0,2,2,0,0,0,40.5,,", "noise"},
        {"B,Y,4,21.7,-60,40,0,0,2,2,0,0,0,40.5,200,1 2|3", "'3' is not a point"},
        {"B,Y,4,21.7,-60,40,0,0,2,2,0,0,0,40.5,200,1 2|3 170", "out of sight"},
    };
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Text list = {0};
        text_format(&list, HEADER VICTIM "%s\n", cases[i][0]);
        const char *error = rig_fail(rig, "coordinate %s", rig_write(rig, "bad.csv", list.bytes));
        assert_contains(error, "bad.csv:3: ");
        assert_contains(error, cases[i][1]);
        text_free(&list);
    }
    assert_contains(rig_fail(rig, "coordinate %s", rig_write(rig, "one.csv", HEADER VICTIM)),
                    "two administrations");
    assert_contains(rig_fail(rig, "coordinate synthetic"), "example is synthetic-networks");
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pair_matches_a_hand_derivation),
        cmocka_unit_test(geometry_and_bands_shape_the_interference),
        cmocka_unit_test(the_date_line_is_no_barrier),
        cmocka_unit_test(each_remedy_does_what_it_says),
        cmocka_unit_test(the_uplink_matches_a_hand_derivation),
        cmocka_unit_test(the_remedies_set_the_uplink_too),
        cmocka_unit_test(a_bare_bandwidth_needs_its_unit),
        cmocka_unit_test(the_shares_agree_with_the_pairs),
        cmocka_unit_test(the_scenario_can_be_a_network),
        cmocka_unit_test(the_example_of_appendix_8_gives_its_share),
        cmocka_unit_test(a_bad_row_is_named_with_its_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
