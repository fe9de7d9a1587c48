#include "support/check.h"

#include "beamplan/base/random.h"
#include "beamplan/format/csv/csv_write.h"
#include "beamplan/format/csv/sheet_load.h"

#include <string.h>

enum { NAME, LAT, LON, MBPS };

static const SheetColumn columns[] = {
    {"beam|name", .traits = COLUMN_REQUIRED | COLUMN_TEXT},
    {"lat|latitude", COLUMN_REQUIRED | COLUMN_LATITUDE, .unit = UNIT_DEG},
    {"lon|long|longitude", COLUMN_REQUIRED | COLUMN_LONGITUDE, .unit = UNIT_DEG},
    {"mbps|traffic", COLUMN_WATCHED, .unit = UNIT_MBPS},
};
static const SheetLayout layout = {columns, COUNT_OF(columns), .max_rows = 100};

typedef struct {
    double lat_deg;
    double lon_deg;
    double mbps;
} Row;

typedef struct {
    const char *text;
    SheetOptions options;
    const char *message; /* for a file that is refused */
} Sample;

static Sheet *parse(const Sample *sample, Error *error)
{
    return sheet_parse("t.csv", sample->text, strlen(sample->text), &sample->options, &layout,
                       error);
}

static bool read_row(const Sheet *sheet, int row, Row *out, Error *error)
{
    return sheet_coordinate(sheet, row, LAT, AXIS_LATITUDE, &out->lat_deg, error) &&
           sheet_coordinate(sheet, row, LON, AXIS_LONGITUDE, &out->lon_deg, error) &&
           sheet_number(sheet, row, MBPS, (Range){UNIT_MBPS, 0, 1e9}, &out->mbps, error);
}

static void assert_is_the_clean_table(Sheet *sheet, Error *error)
{
    static const Row expected[] = {{48.25, 11.5, 1234.5}, {-0.5, -9.75, 2}};
    assert_ok(sheet != NULL, error);
    assert_int_equal(sheet_rows(sheet), 2);
    assert_string_equal(sheet_text(sheet, 0, NAME), "Köln");
    assert_string_equal(sheet_text(sheet, 1, NAME), "B");
    for (int i = 0; i < 2; i++) {
        Row row = {0};
        assert_ok(read_row(sheet, i, &row, error), error);
        assert_near(row.lat_deg, expected[i].lat_deg, 0);
        assert_near(row.lon_deg, expected[i].lon_deg, 0);
        assert_near(row.mbps, expected[i].mbps, 0);
    }
    sheet_free(sheet);
}

#define HEAD "beam,lat,lon,mbps\n"
#define ROWS "Köln,48.25,11.5,1234.5\nB,-0.5,-9.75,2\n"

TEST(a_table_as_people_save_it_reads_like_a_clean_one)
{
    static const Sample samples[] = {
        {.text = HEAD ROWS},
        {.text = "\uFEFF" HEAD ROWS},
        {.text = "beam,lat,lon,mbps\r\nKöln,48.25,11.5,1234.5\rB,-0.5,-9.75,2"},
        {.text = "sep=;\nbeam;lat;lon;mbps\nKöln;48,25;11,5;1.234,5\nB;-0,5;-9,75;2\n;;;\n"},
        {.text = "beam\tlat\tlon\tmbps\nKöln\t48,25\t11,5\t1\u00a0234,5\n\nB\t-0,5\t-9,75\t2\n"},
        {.text = "beam|lat|lon|mbps\nKöln|48.25|11.5|1'234.5\nB|-0.5|-9.75|2\n"},
        {.text = "# beam  lat   lon   mbps\n  Köln 48.25  11.5 1234.5\n  B    -0.5  -9.75  2\n"},
        {.text = "\"beam\",\"lat\",\"lon\",\"mbps\"\n\" Köln\u00a0\", \"48,25\",11.5,\"1,234.5\"\n"
                 "B,-.5,-9.75,2e0\n"},
        {.text = "Traffic (Mbit/s),Note,LONG,\"Latitude\n[°N]\",Name ,\n"
                 "1234.5,\"a, \"\"b\"\"\nc\",11.5,48.25,Köln,\n2,,-9.75,-0.5,B,\n"},
        {.text = "\"Plan for 2027\nName,Europe\nSatellite,33\n\nBeam,Place,,\n" HEAD ROWS},
        {.text = "# beam, lat, lon: see below\n" HEAD "# an aside, \"unclosed\n" ROWS "```\n"},
        {.text = HEAD "Köln,48°15'00\"N,11 30 E,1.2345 Gbit/s\nB,-0°30',350.25,2\n"},
        {.text = HEAD "Köln,N48.25,+11.5,1234.5\nB,\u22120.5,9°45'W,2\n"},
        {.text = "beam,lat,lon (°W),traffic_kbps\nKöln,48.25,11.5E,1234500\nB,0.5S,9.75,2000\n"},
        {.text = HEAD ",deg,deg,Gbit/s\nKöln,48.25,11.5,1.2345\nB,-0.5,-9.75,0.002\n"},
        {.text = HEAD ROWS "Total,47.75,1.75,1236.5\n"},
        {.text = "name,beam,lat,lon,mbps\nx,Köln,48.25,11.5,1234.5\ny,B,-0.5,-9.75,2\n"},
        {"beam,lat,lon,Load (Gbps)\nKöln,48.25,11.5,1.2345\nB,-0.5,-9.75,0.002\n",
         .options = {.columns = "mbps:load gbps"}},
        {"beam,lat,lon,Load (2027)\n" ROWS, .options = {.columns = "mbps:Load (2027)"}},
        {ROWS, .options = {.header = "beam,lat,lon,mbps"}},
        {"Köln;48,25;11,5;1234,5\nB;-0,5;-9,75;2", .options = {.header = "beam,lat,lon,mbps"}},
        {"Ort,lon,Länge,mbps\n" ROWS, .options = {.columns = "beam:ort,lat:lon,lon:Länge"}},
        {HEAD "K\xF6ln,48.25,11.5,1234.5\nB,-0.5,-9.75,2\n", .options = {.encoding = "cp1252"}},
    };
    for (int i = 0; i < COUNT_OF(samples); i++) {
        Error error;
        assert_is_the_clean_table(parse(&samples[i], &error), &error);
    }
}

TEST(utf16_is_recognised_with_or_without_its_mark)
{
    static const char latin1[] = HEAD "K\xF6ln,48.25,11.5,1234.5\r\nB,-0.5,-9.75,2\r\n";
    for (int variant = 0; variant < 4; variant++) {
        const int big = variant & 1;
        const size_t skipped = variant & 2;
        char bytes[2 * sizeof latin1] = {0};
        Error error;
        bytes[big] = '\xFF';
        bytes[1 - big] = '\xFE';
        for (int i = 0; latin1[i]; i++) {
            bytes[2 + 2 * i + big] = latin1[i];
        }
        assert_is_the_clean_table(sheet_parse("t.csv", bytes + skipped, sizeof bytes - skipped,
                                              &(SheetOptions){0}, &layout, &error),
                                  &error);
    }
}

TEST(what_cannot_be_read_for_sure_is_refused_with_its_line)
{
    static const Sample samples[] = {
        {" \n", .message = "t.csv:1: the file is empty"},
        {HEAD "A,1,2,3\rK\xF6ln,1,2,3\n",
         .message = "t.csv:3: the text is not UTF-8; name its code"},
        {HEAD ROWS, {.encoding = "utf-8//IGNORE"}, "unknown encoding"},
        {"PK\3\4....", .message = "save the sheet as CSV"},
        {ROWS, .message = "header=NAME"},
        {"beam,lat,east\nA,1,2\n", .message = "t.csv:1: there is no column lon"},
        {HEAD ROWS, {.columns = "mbps:load"}, "there is no column 'load'"},
        {HEAD ROWS, {.columns = "mpbs:load"}, "did you mean 'mbps'?"},
        {ROWS, {.header = "beam,lat,lon"}, "header= names 3 columns"},
        {"beam,lat,lon,Lat\nA,1,2,3\n", .message = "'lat' and 'Lat' both give lat"},
        {"beam,lat_deg,lat_min,lon\nA,1,60,3\n", .message = "'1 60' is not a latitude"},
        {"beam,lat (rad),lon,mbps\nA,1,2,3\n", .message = "is in rad, but lat is in deg"},
        {"beam,lat,lon,Traffic (GB/month)\nA,1,2,3\n", .message = "leave it out with ignore=@4"},
        {"A,1,2,3\n" HEAD ROWS, .message = "t.csv:2: the row above this header looks like data"},
        {HEAD "A,48,25,11,5,3\n", .message = "t.csv:2: the row has 6 cells and the header 4"},
        {"beam lat lon mbps\nA 1 2\n", .message = "the row has 3 cells"},
        {HEAD "\"A,1,2,3\n\"B\",1,2,3\n", .message = "t.csv:2: a quote is not closed"},
        {HEAD "\"A\nB\",1,2,3\n\nC,1,2,x\n", .message = "t.csv:5: mbps: 'x' is not a number"},
        {HEAD "A,1,2,\"1,250\"\n", .message = "say decimal=point or decimal=comma"},
        {"beam;lat;lon;mbps\nA;1;2;1.250\n", .message = "say decimal=point or decimal=comma"},
        {"beam;lat;lon;mbps\nA;1,5;2.5;1,250\n", .message = "say decimal=point or decimal=comma"},
        {HEAD "A,1,2,12.5\n", {.decimal = DECIMAL_COMMA}, "does not go with decimal=comma"},
        {HEAD "A,1,2,\"1,23,4\"\n", .message = "is not a number"},
        {HEAD "A,1,2,12 34\n", .message = "is not a number"},
        {HEAD "A,48.000.123,2,3\n", .message = "is not a number of degrees"},
        {HEAD "A,,2,3\n", .message = "t.csv:2: lat: the cell is empty"},
        {HEAD "A,NaN,2,3\n", .message = "is not a latitude"},
    };
    for (int i = 0; i < COUNT_OF(samples); i++) {
        Error error = {0};
        Row row;
        Sheet *sheet = parse(&samples[i], &error);
        bool ok = sheet != NULL;
        for (int at = 0; ok && at < sheet_rows(sheet); at++) {
            ok = read_row(sheet, at, &row, &error);
        }
        assert_contains(ok ? "it was read" : error.text, samples[i].message);
        sheet_free(sheet);
    }
}

TEST(the_other_numbers_or_an_option_settle_a_doubtful_mark)
{
    static const struct {
        Sample sample;
        double mbps;
    } cases[] = {
        {{.text = HEAD "A,1,2,1.250\n"}, 1.25},
        {{.text = HEAD "A,1.5,2,\"1,250\"\n"}, 1250},
        {{.text = "beam;lat;lon;mbps\nA;1;2;1,250\n"}, 1.25},
        {{.text = "beam;lat;lon;mbps\nA;1,5;2;1.250\n"}, 1250},
        {{.text = "beam;lat;lon;mbps\nA;1;2;0.250\n"}, 0.25},
        {{HEAD "A,1,2,\"1,250\"\n", .options = {.decimal = DECIMAL_COMMA}}, 1.25},
        {{HEAD "A,1,2,\"1,250\"\n", .options = {.decimal = DECIMAL_POINT}}, 1250},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        Row row = {0};
        Sheet *sheet = parse(&cases[i].sample, &error);
        assert_ok(sheet && read_row(sheet, 0, &row, &error), &error);
        assert_near(row.mbps, cases[i].mbps, 0);
        sheet_free(sheet);
    }
}

TEST(rows_that_only_look_special_are_kept)
{
    Error error;
    Sheet *sheet =
        parse(&(Sample){.text = "beam,lat,lon,mpbs\n#1,1,2\nK,1,2\nTotal,2,5\n"}, &error);
    assert_ok(sheet != NULL, &error);
    assert_int_equal(sheet_rows(sheet), 3);
    assert_string_equal(sheet_text(sheet, 0, NAME), "#1");
    assert_string_equal(sheet_unread(sheet), "mpbs");
    assert_contains(sheet_warnings(sheet), "'mpbs' is not read; did you mean 'mbps'?");
    sheet_free(sheet);
}

TEST(formulas_are_guarded_and_numbers_are_not)
{
    static const Column headings[] = {{"name", 0}, {"value", 1}};
    static const char *const names[] = {"=1+1", "+a", "-b", "@c", "'=d", "it's", "a,\"b\""};
    Table table = {0};
    Text text = {0};
    table_columns(&table, headings, COUNT_OF(headings));
    for (int i = 0; i < COUNT_OF(names); i++) {
        table_text(&table, names[i]);
        table_real(&table, -i);
    }
    csv_add_table(&table, &text);
    assert_string_equal(text_string(&text), "name,value\n'=1+1,0.0\n'+a,-1.0\n'-b,-2.0\n'@c,-3.0\n"
                                            "''=d,-4.0\nit's,-5.0\n\"a,\"\"b\"\"\",-6.0\n");
    text_free(&text);
    table_free(&table);
}

TEST(any_text_comes_back_as_it_was_written)
{
    static const char *const pieces[] = {"'", "\"", "=", "-",  "#", " ", "\u00a0", "\n",
                                         ",", ";",  "|", "\t", "a", "1", "é",      "```"};
    Random random = {1};
    for (int trial = 0; trial < 3000; trial++) {
        Text name = {0};
        Text text = {0};
        Error error;
        for (int i = random_below(&random, 5); i >= 0; i--) {
            text_add(&name, pieces[random_below(&random, COUNT_OF(pieces))]);
        }
        text_add(&text, HEAD);
        csv_add_text(&text, text_string(&name));
        text_add(&text, ",1,2,3\n");
        Sheet *sheet = parse(&(Sample){.text = text_string(&text)}, &error);
        assert_ok(sheet != NULL, &error);
        assert_int_equal(sheet_rows(sheet), 1);
        assert_string_equal(sheet_text(sheet, 0, NAME), text_string(&name));
        sheet_free(sheet);
        text_free(&name);
        text_free(&text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_table_as_people_save_it_reads_like_a_clean_one),
        cmocka_unit_test(utf16_is_recognised_with_or_without_its_mark),
        cmocka_unit_test(what_cannot_be_read_for_sure_is_refused_with_its_line),
        cmocka_unit_test(the_other_numbers_or_an_option_settle_a_doubtful_mark),
        cmocka_unit_test(rows_that_only_look_special_are_kept),
        cmocka_unit_test(formulas_are_guarded_and_numbers_are_not),
        cmocka_unit_test(any_text_comes_back_as_it_was_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
