#include "support/rig.h"

#include "beamplan/format/column_label.h"
#include "beamplan/format/csv/csv_write.h"
#include "beamplan/shell/render.h"

#include <string.h>

TEST(a_key_gives_a_name_and_a_unit)
{
    static const char *const cases[][3] = {
        {"min_sinr_db", "worst SINR", "dB"},
        {"rate_bps", "rate", "bit/s"},
        {"short_beams", "short beams", ""},
        {"density_dbw_hz", "density", "dBW/Hz"},
        {"capacity_per_deg", "capacity per deg", ""},
        {"peak_in_db", "peak I/N", "dB"},
        {"in_ring", "in ring", ""},
        {"dt_t_percent", "dT/T", "%"},
        {"percent", "percent", ""},
        {"city", "city", ""},
        {"terminal.min_elevation", "terminal.min_elevation", "deg"},
        {"band.up", "band.up", "Hz"},
        {"", "", ""},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const ColumnLabel label = column_label(cases[i][0]);
        assert_string_equal(label.name, cases[i][1]);
        assert_string_equal(label.unit, cases[i][2]);
    }
}

static void assert_column(const char *key, double first, double second, const char *expected)
{
    Table table = {0};
    Text text = {0};
    table_column(&table, key, 2);
    table_real(&table, first);
    table_real(&table, second);
    render_table(&table, &text);
    assert_string_equal(text_string(&text), expected);
    text_free(&text);
    table_free(&table);
}

TEST(the_numbers_of_a_column_share_a_prefix_unless_one_would_vanish)
{
    assert_column("rate_bps", 44827281547, 9.1e8, "        rate\n44.83 Gbit/s\n 0.91 Gbit/s\n");
    assert_column("asked_mbps", 0.156, 0, "     asked\n156 kbit/s\n  0 kbit/s\n");
    assert_column("rate_bps", 2e9, 31250, "        rate\n    2 Gbit/s\n31.25 kbit/s\n");
    assert_column("f_hz", 1625e6, 1625031250, "             f\n1.62500000 GHz\n1.62503125 GHz\n");
    assert_column("margin_db", -0.001, NAN, " margin\n0.00 dB\n      -\n");
    assert_column("a_change_bps", 2500, -500, "   a change\n+2.5 kbit/s\n-0.5 kbit/s\n");
}

TEST(only_people_see_the_chosen_columns)
{
    Table table = {0};
    Table copy = {0};
    Text text = {0};
    table_columns(&table, (Column[]){{"beam", 0}, {"lat", 1}, {"rate_bps", 0}}, 3);
    table_text(&table, "a");
    table_real(&table, 5);
    table_real(&table, 44827281547);
    table_show(&table, "rate_bps missing beam");
    table_copy(&copy, &table);
    render_table(&copy, &text);
    assert_string_equal(text.bytes, "        rate  beam\n44.83 Gbit/s  a\n");
    text_clear(&text);
    csv_add_table(&copy, &text);
    assert_contains(text.bytes, "beam,lat,rate_bps");
    assert_contains(text.bytes, "a,5.0,44827281547");
    text_free(&text);
    table_free(&table);
    table_free(&copy);
}

TEST(columns_of_one_unit_share_a_prefix_where_they_can)
{
    Table table = {0};
    Text text = {0};
    table_columns(&table, (Column[]){{"a_mbps", 0}, {"b_mbps", 0}, {"c_bps", 0}, {"d_mbps", 0}}, 4);
    table_real(&table, 506.2);
    table_real(&table, 3438);
    table_real(&table, 0);
    table_real(&table, 44800);
    render_table(&table, &text);
    assert_contains(text.bytes, "\n506.2 Mbit/s  3438 Mbit/s  0 Mbit/s  44.8 Gbit/s\n");
    text_free(&text);
    table_free(&table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_key_gives_a_name_and_a_unit),
        cmocka_unit_test(the_numbers_of_a_column_share_a_prefix_unless_one_would_vanish),
        cmocka_unit_test(only_people_see_the_chosen_columns),
        cmocka_unit_test(columns_of_one_unit_share_a_prefix_where_they_can),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
