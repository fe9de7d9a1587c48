/* Files as other people and programs write them, and commands as people type them. Each sample in
 * tests/format/samples stands for a kind, and its kin follow it. */
#include "support/rig.h"

#include <stdio.h>
#include <string.h>

#define SAMPLES "tests/format/samples/"

static Rig *open_europe(void)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set satellite.longitude 20; grid rings 1 45 10 width=2");
    return rig;
}

static const char *said(const Rig *rig)
{
    return text_string(&rig->text);
}

static const char *output(Rig *rig, const char *command)
{
    return text_of(rig_run(rig, "%s", command), "output");
}

/* A table is the name of a sample, or else its text. */
static const char *file_of(Rig *rig, const char *table)
{
    if (strchr(table, '\n')) {
        return rig_write(rig, "t.csv", table);
    }
    snprintf(rig->path, sizeof rig->path, SAMPLES "%s", table);
    return rig->path;
}

static const json_t *import(Rig *rig, const char *kind, const char *table)
{
    return rig_run(rig, "import %s %s", kind, file_of(rig, table));
}

static double field_of(const Rig *rig, int beam, BeamField field)
{
    return rig->session.scenario.beams[beam].fields[field];
}

typedef struct {
    const char *table;
    double lat_deg;
    double lon_deg;
    double mbps;
} TerminalCase;

static void assert_terminals(const TerminalCase *cases, int count)
{
    Rig *rig = open_europe();
    for (const TerminalCase *expected = cases; expected < cases + count; expected++) {
        rig_run(rig, "import users %s swap=no", file_of(rig, expected->table));
        const Terminal *terminal = shared_items(rig->session.scenario.terminals);
        assert_int_equal(shared_count(rig->session.scenario.terminals), 1);
        assert_near(terminal->place.lat_deg, expected->lat_deg, 1e-12);
        assert_near(terminal->place.lon_deg, expected->lon_deg, 1e-12);
        assert_near(terminal->mbps, expected->mbps, 1e-12);
    }
    rig_close(rig);
}

TEST(a_coordinate_may_be_spread_over_columns)
{
    static const TerminalCase cases[] = {
        {"hemisphere-blank-heading.csv", 45.5, -3.5, 0},
        {"dms-merged-heading.csv", 45.9, 3.8, 0},
        {"Site,Latitude,,,Longitude,,\nA,45,54,0,3,48,36\n", 45.9, 3.81, 0},
        {"Latitude,,,,Longitude,,,\n45,54,0,S,3,48,36,West\n", -45.9, -3.81, 0},
        {"Lat,Unnamed: 1,Lon,Unnamed: 3\n45.5,S,3.5,W\n", -45.5, -3.5, 0},
        {"lat_deg,lat_min,lat_sec,lat_dir,lon_deg,lon_min,lon_sec,lon_dir\n45,54,0,N,3,48,36,W\n",
         45.9, -3.81, 0},
        {"LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\n45,54,36,S,3,48,0,E\n", -45.91, 3.8, 0},
        {"lat_deg,lon_deg,lat_min,lon_min\n45.0,-0,54,30\n", 45.9, -0.5, 0},
        {"Lat;Min;Hemisphere;Lon;Min;Hemisphere\n45;54,6;N;3;48;W\n", 45.91, -3.8, 0},
        {"N/S,Lat,E/W,Lon\nS,5,W,3\n", -5, -3, 0},
        {"lat,lon,N/S,E/W\n-5,3,S,W\n", -5, -3, 0},
        {"lat_deg,lat_min,N/S,lon\ndeg,min,-,deg\n5,30,S,3\n", -5.5, 3, 0},
        {"Lat,Lat min (dec),Lon\n5,7.5,3\n", 5.125, 3, 0},
        {"Lat °,Lat ',Lat \",Lon\n5,30,36,3\n", 5.51, 3, 0},
        /* These only look so. */
        {"lat,lat_min,lat_max,lon\n45,44,46,10\n", 45, 10, 0},
        {"lat,lon,height_m,Region\n45,10,30,South\n", 45, 10, 0},
        {"lat,lon,\n45.5,10.5,30\n", 45.5, 10.5, 0},
        {"lat,lon,lat_min\n45.5,10,30\n", 45.5, 10, 0},
    };
    assert_terminals(cases, COUNT_OF(cases));
}

TEST(headings_may_have_more_words_remarks_and_units)
{
    static const TerminalCase cases[] = {
        {"users-traffic-demand.csv", 45, 10, 50},
        {"users-kilobytes.csv", 45, 10, 0.512},
        {"users-heading-remark.csv", 45, 10, 0},
        {"lat,lon,MBps\n45,10,2\n", 45, 10, 16},
        {"lat,lon,Demand (MBps)\n45,10,2\n", 45, 10, 16},
        {"Terminal Latitude (WGS 84),SiteLongitude,Required data rate [kbit/s]\n45,10,64\n", 45, 10,
         0.064},
        {"Lat (decimal degrees),\"Lon (deg, W)\",\"Traffic (peak, Gbps) (2027)\"\n45,10,2\n", 45,
         -10, 2000},
        {"lat,lon,traffic,unit\n45,10,64,kbps\n", 45, 10, 0.064},
        {"lat,lon,Peak rate\n,,kbps\n45,10,64\n", 45, 10, 0.064},
        {"lat,lon,Traffic type,Capacity (Mbps),mbps\n45,10,video,99,3\n", 45, 10, 3},
        {"lat,lon,Traffic type\n45,10,video\n", 45, 10, 0},
        {"Site name   Site latitude   Site longitude\n---------\nA 45 10\n", 45, 10, 0},
        {"| lat | lon |\n|:---|---|\n| 45 | 10 |\n", 45, 10, 0},
    };
    assert_terminals(cases, COUNT_OF(cases));
    Rig *rig = open_europe();
    import(rig, "beams", "beams-boresight-headings.csv");
    assert_contains(said(rig), "'Boresight Latitude' as lat");
    assert_contains(output(rig, "save -"), "beam add 1 45 10");
    import(rig, "beams", "beam,Demand (kbps),Number of users\n1,500,7\n");
    assert_near(field_of(rig, 1, BEAM_MBPS), 0.5, 0);
    assert_near(field_of(rig, 1, BEAM_USERS), 7, 0);
    assert_contains(rig_fail(rig, "import beams %s",
                             file_of(rig, "Beam No.,Its Latitude,Its Longitude\n9,45,10\n")),
                    "more than one of the columns (lat, lon,");
    rig_close(rig);
}

/* Each option that the error offers is tried as it stands, until the table is read. */
static void follow_advice(Rig *rig, const char *kind, const char *table, const char *option)
{
    char advice[128] = "";
    for (int round = 0; !rig_try(rig, "import %s %s %s", kind, file_of(rig, table), advice);
         round++) {
        const char *offered = strstr(text_of(rig->json, "error"), option);
        assert_non_null(offered);
        assert_in_range(round, 0, 2);
        size_t length = strcspn(offered, " ");
        length -= offered[length - 1] == ',';
        snprintf(advice, sizeof advice, "%.*s", (int)length, offered);
    }
}

TEST(a_column_that_would_matter_is_refused_with_advice_that_works)
{
    static const char *const cases[][4] = {
        {"users", "lat,lon,Capacity (Mbps)\n45,10,5\n", "looks like mbps", "columns="},
        {"users", "lat,lon,Demand\n45,10,5\n", "looks like mbps", "columns="},
        {"users", "lat,lon,mpbs\n45,10,5\n", "looks like mbps", "columns="},
        {"users", "lat,lon,DL traffic,UL traffic\n45,10,5,1\n", "looks like mbps", "ignore="},
        {"users", "lat,lon,Traffic,Traffic\n45,10,5,1\n", "both give mbps", "columns="},
        {"users", "lat,lon,Traffic (thousands)\n45,10,5\n", "no unit known", "ignore="},
        {"users", "lat,lon,Traffic (DL)\n45,10,5\n", "only a remark", "columns="},
        {"users", "lat,lon (west negative)\n45,10\n", "only a remark", "columns="},
        {"users", "lat,lon,,\n45,5,10,25\n", "the rest of a coordinate", "ignore="},
        {"users", "lat,Minuten,lon,Minuten\n45,5,10,25\n", "the rest of a coordinate", "ignore="},
        {"users", "lat,lon,lat_sign\n45,10,-1\n", "looks like hemispheres", "ignore="},
        {"users", "lat,lon,name,side\n45,10,A,W\n", "looks like hemispheres", "ignore="},
        {"users", "lat,lon,Hemisphere\n45,10,NW\n", "looks like hemispheres", "ignore="},
        {"users", "unit,lat,lon,traffic\nkbps,45,10,5\n", "looks like units", "ignore="},
        {"users", "lat,lon,Number of terminals\n45,10,12\n", "a row is one terminal", "columns="},
        {"beams", "beam,users,Cell width\n1,2,1.5\n", "looks like width", "columns="},
        {"beams", "beam,users,priority\n1,5,high\n", "means something else", "columns="},
        {"plan", "beam,channel,Sense\n1,0,LHCP\n", "looks like polarisation", "columns="},
        {"plan", "beam,channel,Downlink pol\n1,0,0\n", "looks like polarisation", "columns="},
    };
    Rig *rig = open_europe();
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(rig_fail(rig, "import %s %s", cases[i][0], file_of(rig, cases[i][1])),
                        cases[i][2]);
        follow_advice(rig, cases[i][0], cases[i][1], cases[i][3]);
    }
    assert_contains(
        rig_fail(rig, "import users %s columns=lat:@1,lon:@2", file_of(rig, "45,10\n46,11\n")),
        "there is no column");
    rig_run(rig, "import users %s columns=hemisphere:none", file_of(rig, "lat,lon,E/W\n45,10,W\n"));
    assert_contains(output(rig, "export users -"), "\n45,10,");
    rig_close(rig);
}

TEST(a_name_is_no_evidence_of_the_decimal_mark)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new");
    import(rig, "beams", "names-with-points.csv");
    assert_near(field_of(rig, 0, BEAM_MBPS), 1.125, 0);
    assert_near(field_of(rig, 1, BEAM_MBPS), 2.375, 0);
    rig_run(rig, "new");
    import(rig, "beams", "beam,lat,lon,mbps\n\"3,1\",5,5,1.125\n");
    assert_near(field_of(rig, 0, BEAM_MBPS), 1.125, 0);
    import(rig, "beams", "beam,users\n\"3,1\",5.000\n");
    assert_near(field_of(rig, 0, BEAM_USERS), 5, 0);
    rig_close(rig);
}

TEST(stray_quotes_join_no_rows_in_silence)
{
    static const struct {
        const char *table;
        int terminals;
        const char *warning;
    } cases[] = {
        {"tsv-two-quotes.tsv", 3, ":2: a quote that is not closed"},
        {"tsv-leading-quote.tsv", 2, ":2: a quote that is not closed"},
        {"name\tlat\tlon\nA\t45\t10\n\"Old\" Mill\t45\t10", 2, ":3: a quote"},
        {"name\tlat\tlon\n\"Old\nMill\"\t45\t10\n", 1, "Read 1 terminal"},
        {"name,lat,lon\n\"Old Mill,45,10\nRiver,46,11\nDish 48\",47,12\n", 1, "runs on to line 4"},
    };
    Rig *rig = open_europe();
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(integer_of(import(rig, "users", cases[i].table), "terminals"),
                         cases[i].terminals);
        assert_contains(said(rig), cases[i].warning);
    }
    rig_close(rig);
}

TEST(the_last_letter_of_a_code_page_is_kept)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; import beams " SAMPLES "no-final-newline.csv encoding=cp1258");
    assert_near(rig->session.scenario.beams[1].place.lon_deg, -30, 0);
    rig_close(rig);
}

TEST(a_colour_beside_a_polarisation_is_a_frequency)
{
    static const char *const tables[] = {
        "plan-colour-polarisation.csv",
        "beam,colour,pol\na,1,LHCP\nb,2,RHCP\nc,3,LHCP\nd,4,RHCP\n"};
    static const char *const lines[] = {"put carriers a 0,2 ", "put carriers b 4,6 ",
                                        "put carriers c 1,3 ", "put carriers d 5,7 "};
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set band.channels 4; set band.polarisations 2; beam add a 0 0; "
                 "beam add b 0 20; beam add c 20 0; beam add d 20 20");
    for (int i = 0; i < COUNT_OF(tables); i++) {
        import(rig, "plan", tables[i]);
        for (int line = 0; line < COUNT_OF(lines); line++) {
            assert_contains(output(rig, "save -"), lines[line]);
        }
    }
    assert_contains(rig_fail(rig, "import plan %s", file_of(rig, "beam,colour,pol\na,1,H\nb,1,\n")),
                    "t.csv:3: some rows");
    rig_close(rig);
}

TEST(modcods_count_their_bits_after_coding)
{
    static const char *const cases[][2] = {
        {"modcods-raw-bits.csv", "\nQPSK 1/2,1,0.99\nQPSK 3/4,4,1.49\n"},
        {"modcods-two-part-name.csv", "\nQPSK 1/2,1,0.99\nQPSK 3/4,4,1.49\n"},
        {"mode,FEC,bits,SNR\n8PSK,1/2,3,5\n8PSK,3/4,3,8\n", "\n8PSK 1/2,5,1.5\n8PSK 3/4,8,2.25\n"},
        {"name,bits,Spectral efficiency (bit/s/Hz),Es/N0\na,1.49,1.24,4\n", "\na,4,1.49\n"},
        {"name,Spectral efficiency (bit/s/Hz),Required Eb/N0 (dB)\na,2,4\n", "\na,7.01,2\n"},
    };
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        import(rig, "modcods", cases[i][0]);
        assert_contains(output(rig, "export modcods -"), cases[i][1]);
    }
    rig_close(rig);
}

#define GRASP_HEAD(plane) "Field data in cuts\n0 0.5 3 " plane " 2 1 2\n"

TEST(patterns_are_read_as_other_programs_write_them)
{
    static const char *const tables[] = {
        "pattern-aligned-units.txt",
        "pattern-cst.txt",
        "pattern-grasp.cut",
        "\"Theta [deg]\",\"dB(GainTotal) [] - Freq='20GHz' Phi='0deg'\"\n0,45\n0.5,40\n1,20\n",
        "Theta [deg.]  Phi   [deg.]  Abs(Grlz)[dBi   ]   Abs(Theta)[dBi   ]  Abs(Phi  )[dBi   ]\n"
        "0 0 45 1 1\n0.5 0 40 1 1\n1 0 10 1 1\n0 90 45 1 1\n0.5 90 38 1 1\n1 90 20 1 1\n",
        /* The second hand is the co-polar one, and the second plane is the higher at 1 deg. */
        GRASP_HEAD("0") "1 0 0 178\n0.1-100 0 60 80\n1 0 1 0\n" GRASP_HEAD(
            "90") "0 0 178 0\n0 0 0 0\n1 0 -0.1E+02 0\n\n",
    };
    Rig *rig = open_europe();
    for (int i = 0; i < COUNT_OF(tables); i++) {
        assert_int_equal(integer_of(import(rig, "pattern", tables[i]), "points"), 3);
        const CutPoint *points = shared_items(rig->session.scenario.pattern);
        const double peak_db = number_of(rig->json, "peak_db");
        assert_near(peak_db, 45, 0.01); /* 20 log 178 = 45.008 */
        assert_near(points[1].angle_deg, 0.5, 0);
        assert_near(points[1].gain_db + peak_db, 40, 1e-8);
        assert_near(points[2].gain_db + peak_db, 20, 1e-8);
    }
    import(rig, "pattern", "pattern-null-inf.csv");
    assert_contains(output(rig, "export pattern -"), "\n0.8,-100\n1,-25\n");
    static const char *const bad[][2] = {
        {GRASP_HEAD("0") "1 0 0 0\n", "t.csv:4: the file ends after 1 of the cut's 3"},
        {GRASP_HEAD("0") "1 0 0 0\n1 0 x 0\n", "t.csv:4: a line of 4 numbers"},
        {"cut\n0 1 3 0 3 2 2\n1 0 0 0\n", "t.csv:2: the cut is conical"},
        {"cut\n0 1 1 0 3 1 2\n1 0 0 0\ncut\n0 1 1 0 3 1 2\n1 0 0 0\n",
         "t.csv:5: the plane at 0 deg comes again"},
    };
    for (int i = 0; i < COUNT_OF(bad); i++) {
        assert_contains(rig_fail(rig, "import pattern %s", file_of(rig, bad[i][0])), bad[i][1]);
    }
    rig_close(rig);
}

#define KML_RING(kind, points)                                                                     \
    "<k:" kind "BoundaryIs><k:LinearRing><k:coordinates>" points                                   \
    "</k:coordinates></k:LinearRing></k:" kind "BoundaryIs>"

static void assert_same_beams(Rig *rig, const char *area, const char *geojson)
{
    Text expected = {0};
    rig_run(rig, "grid polygon %s replace=yes width=0.3", file_of(rig, geojson));
    text_add(&expected, output(rig, "export beams -"));
    rig_run(rig, "grid polygon %s replace=yes width=0.3", file_of(rig, area));
    assert_string_equal(output(rig, "export beams -"), text_string(&expected));
    text_free(&expected);
}

TEST(an_area_may_be_kml_or_in_another_datum)
{
    Rig *rig = open_europe();
    assert_same_beams(rig, "area.kml",
                      "{\"type\":\"Polygon\",\"coordinates\":[[[10,40],[14,40],[14,44]]]}\n");
    assert_same_beams(rig,
                      "<k:kml><!-- <Polygon> "
                      "--><![CDATA[<Polygon>]]><Point><coordinates>1,1</coordinates></"
                      "Point><k:Polygon id='a'>" KML_RING("inner", "2,2 2,8 8,8 8,2") KML_RING(
                          "outer", "\n0, 0, 0\n10, 0, 0\n10,10 0,10\n") "</k:Polygon></k:kml>",
                      "{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[10,0],[10,10],[0,10]],[[2,2],"
                      "[2,8],[8,8],[8,2]]]}\n");
    assert_contains(rig_fail(rig, "grid polygon %s",
                             file_of(rig, "<kml>\n<Polygon>" KML_RING("outer", "0,0 1;1"))),
                    "t.csv:2: '1;1' is not");
    assert_contains(
        rig_fail(rig, "grid polygon %s",
                 file_of(rig, "<kml>\n<Polygon>" KML_RING("outer", "0,0 1,1 1,0") "</Polygon>")),
        "cut short");
    assert_contains(rig_fail(rig, "grid polygon %s", file_of(rig, "<gpx></gpx>\n")), "not KML");
    rig_run(rig, "new; set satellite.longitude 50W");
    assert_same_beams(
        rig, "crs-sirgas.geojson",
        "{\"type\":\"Polygon\",\"coordinates\":[[[-50,-10],[-45,-10],[-45,-5],[-50,-5]]]}\n");
    rig_close(rig);
}

static const json_t *import_gxt(Rig *rig, const char *file, const char *options)
{
    return rig_run(rig, "new; import gxt %s %s", file_of(rig, file), options);
}

/* The first spot is that of the cross-polar sample, moved, and the third is the first but 3.1 dB
 * down. The second is 1.1 times as wide and 3.4 dB down. Near its peak a lobe is a parabola. */
TEST(a_diagram_may_hold_many_spots)
{
    Rig *rig = rig_open(NULL);
    assert_int_equal(integer_of(import_gxt(rig, "gxt-polar-x.gxt", ""), "beams"), 0);
    assert_contains(said(rig), "polar=cross reads");
    assert_int_equal(integer_of(import_gxt(rig, "gxt-polar-x.gxt", "polar=cross"), "beams"), 1);
    const double width_deg = field_of(rig, 0, BEAM_WIDTH);
    assert_int_equal(integer_of(import_gxt(rig, "gxt-many-spots.gxt", ""), "beams"), 3);
    assert_contains(output(rig, "save -"), "beam add K1-3 5 26 ");
    assert_near(field_of(rig, 0, BEAM_WIDTH) / width_deg, 1, 0.01);
    assert_near(field_of(rig, 1, BEAM_WIDTH) / width_deg, 1.1 * sqrt(3 / 3.4), 0.01);
    assert_near(field_of(rig, 2, BEAM_WIDTH) / field_of(rig, 0, BEAM_WIDTH), sqrt(3 / 3.1), 0.003);
    assert_int_equal(integer_of(import_gxt(rig, "gxt-many-spots.gxt", "spots=one"), "beams"), 1);

    static const char shaped[] =
        "[GeoMain]\nlong_nom=0\n[COHeader]\nbeam_id=S\n[B1]\ngain=-1\np=1;0\n[B2]\ngain=0\np=-1;0\n"
        "[C1]\ngain=-3\nn_point=5\np1=5;0\np2=0;5\np3=-5;0\np4=0;-5\np5=5;0\n";
    assert_int_equal(integer_of(import_gxt(rig, shaped, ""), "beams"), 1);
    assert_contains(said(rig), "spots=each");
    assert_int_equal(integer_of(import_gxt(rig, shaped, "spots=each"), "beams"), 2);
    rig_close(rig);
}

TEST(levels_count_from_the_gain_of_the_boresight)
{
    Rig *rig = rig_open(NULL);
    import_gxt(rig, "gxt-relative-reference.gxt", "");
    const double width_deg = field_of(rig, 0, BEAM_WIDTH);
    assert_near(width_deg, 1.33, 0.005);
    import_gxt(rig, "gxt-gt-all-negative.gxt", "");
    assert_near(field_of(rig, 0, BEAM_WIDTH), width_deg, 0);
    import_gxt(rig, "gxt-gt-all-negative.gxt", "levels=relative");
    assert_at_most(field_of(rig, 0, BEAM_WIDTH), 0.8);
    rig_close(rig);
}

TEST(names_that_the_itu_cannot_hold_get_a_warning)
{
    Rig *rig = open_europe();
    rig_run(rig, "export gxt %s level=3 adm=RUS satellite=12345678901234567890",
            rig_path(rig, "a.gxt"));
    assert_null(strstr(said(rig), "ITU"));
    rig_run(rig, "beam add Köln 51 7; export gxt %s adm=РФ satellite=123456789012345678901",
            rig->path);
    assert_contains(said(rig), "take 20 ASCII characters; give another with satellite=");
    assert_contains(said(rig), "take 3 ASCII characters; give another with adm=");
    assert_contains(said(rig), "the name of beam Köln");
    rig_close(rig);
}

TEST(a_place_may_be_typed_in_any_usual_way)
{
    static const char *const places[] = {
        "55.03, 82.92", "55.03 N 82.92 E", "55.03° N, 82.92° E",    "55° 01' 48\" N 82° 55' 12\" E",
        "55.03,82.92",  "N 55.03 E 82.92", "55 01 48 N 82 55 12 E", "55.03 , 82.92"};
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(places); i++) {
        assert_near(number_of(rig_run(rig, "look %s", places[i]), "elevation_deg"), 26.92, 0.005);
        assert_near(number_of(rig->json, "azimuth_deg"), 171.38, 0.005);
    }
    rig_fail(rig, "look 55,03");
    rig_fail(rig, "look 55 10 82");
    rig_run(rig, "put terminal 55, 82 1e-05; beam add X 5 S, 82.5 E demand=1");
    assert_contains(output(rig, "save -"), "put terminal 55 82 1e-05\n");
    assert_contains(output(rig, "save -"), "beam add X -5 82.5 demand=1\n");
    rig_close(rig);
}

TEST(units_may_be_typed_wherever_they_make_sense)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "source " SAMPLES "typed-units.bp");
    assert_near(rig->session.scenario.parameters.terminal.eirp_dbw, 8.5, 0);
    assert_near(rig->session.scenario.parameters.link.loss_db, 2.2, 0);
    assert_contains(rig_fail(rig, "users subscribers 500.000"), "write 500 or 500000");
    rig_run(rig, "new; grid rings 1 0 0; sweep band.spacing=30:50:10kHz method=E2");
    assert_int_equal(rows_in(rig->json), 3);
    assert_near(number_of(row_of(rig->json, 1), "band.spacing"), 40e3, 0);
    rig_run(rig, "sweep antenna.diameter=60,90,120cm method=E2");
    assert_near(number_of(row_of(rig->json, 0), "antenna.diameter"), 0.6, 0);
    rig_run(rig, "sweep satellite.longitude=10W:30W:10 method=E2");
    assert_near(number_of(row_of(rig->json, 2), "satellite.longitude"), -30, 0);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_coordinate_may_be_spread_over_columns),
        cmocka_unit_test(headings_may_have_more_words_remarks_and_units),
        cmocka_unit_test(a_column_that_would_matter_is_refused_with_advice_that_works),
        cmocka_unit_test(a_name_is_no_evidence_of_the_decimal_mark),
        cmocka_unit_test(stray_quotes_join_no_rows_in_silence),
        cmocka_unit_test(the_last_letter_of_a_code_page_is_kept),
        cmocka_unit_test(a_colour_beside_a_polarisation_is_a_frequency),
        cmocka_unit_test(modcods_count_their_bits_after_coding),
        cmocka_unit_test(patterns_are_read_as_other_programs_write_them),
        cmocka_unit_test(an_area_may_be_kml_or_in_another_datum),
        cmocka_unit_test(a_diagram_may_hold_many_spots),
        cmocka_unit_test(levels_count_from_the_gain_of_the_boresight),
        cmocka_unit_test(names_that_the_itu_cannot_hold_get_a_warning),
        cmocka_unit_test(a_place_may_be_typed_in_any_usual_way),
        cmocka_unit_test(units_may_be_typed_wherever_they_make_sense),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
