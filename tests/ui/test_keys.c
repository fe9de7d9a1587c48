#include "support/tty.h"

#include "beamplan/format/text_file.h"
#include "beamplan/ui/keys.h"

#include <string.h>

static void add_binding(const Binding *binding, Text *out)
{
    text_format(out, ".It Sy \"\\&%s\"", binding->keys);
    if (binding->twins) {
        const bool ends_in_stop = binding->twins[strlen(binding->twins) - 1] == '.';
        text_format(out, " No or Sy \"\\&%s%s\"", binding->twins, ends_in_stop ? "\\&" : "");
    }
    text_add(out, "\n");
    for (const char *at = binding->help; *at; at++) { /* mdoc wants a line for each sentence */
        text_add_bytes(out, *at == ' ' && at[-1] == '.' ? "\n" : at, 1);
    }
    text_add(out, "\n");
}

TEST(the_manual_lists_exactly_the_keys)
{
    Text page = {0};
    Text keys = {0};
    Error error;
    assert_ok(text_file_read("man/beamplan.1", NULL, &page, &error), &error);
    for (const KeyGroup *group = key_groups; group->heading; group++) {
        text_format(&keys, ".Ss %s\n.Bl -tag -width 20n -compact\n", group->heading);
        for (const Binding *binding = group->bindings; binding->keys; binding++) {
            add_binding(binding, &keys);
        }
        text_add(&keys, ".El\n");
    }
    text_add(&keys, ".Sh ");
    if (!strstr(text_string(&page), text_string(&keys))) {
        fprintf(stderr, "%s\n", text_string(&keys));
        fail_msg("KEYS in man/beamplan.1 must end as above");
    }
    text_free(&page);
    text_free(&keys);
}

TEST(no_key_has_two_meanings_in_one_pane)
{
    for (Pane pane = 0; pane < PANE_COUNT; pane++) {
        Text all = {0};
        for (const KeyGroup *group = key_groups; group->heading; group++) {
            for (const Binding *binding = group->bindings;
                 keys_live_in(group, pane) && binding->keys; binding++) {
                text_format(&all, " %s %s ", binding->keys, binding->twins ? binding->twins : "");
            }
        }
        for (const char *at = text_string(&all); *(at += strspn(at, " "));) {
            char word[32];
            snprintf(word, sizeof word, " %.*s ", (int)strcspn(at, " "), at);
            at += strlen(word) - 2;
            assert_null(strstr(at, word));
        }
        text_free(&all);
    }
}

TEST(the_bar_ends_in_quit_and_each_key_has_a_twin)
{
    Tty *tty = tty_open((TtySetup){0});
    int column = -1;
    for (const Binding *binding = key_groups[0].bindings; binding->keys; binding++) {
        char text[32];
        snprintf(text, sizeof text, "%s%s", binding->keys, binding->label);
        const VTermPos at = tty_find(tty, text);
        assert_true(at.row == 23 && at.col > column);
        assert_int_equal(strlen(binding->twins), 1);
        column = at.col;
    }
    tty_expect(tty, "F10Quit\n");
    tty_resize(tty, 40, 12);
    tty_expect(tty, "F4SINR F10Quit\n");
    tty_close(tty);
}

TEST(the_help_view_lists_every_key)
{
    Tty *tty = tty_open((TtySetup){.rows = 100});
    tty_type(tty, TTY_F3 "?");
    tty_expect(tty, "Help  keys");
    for (const KeyGroup *group = key_groups; group->heading; group++) {
        for (const Binding *binding = group->bindings; binding->keys; binding++) {
            assert_contains(tty_screen(tty), binding->keys);
            assert_contains(tty_screen(tty), binding->help);
        }
    }
    assert_true(tty_find(tty, "Nudge").row < tty_find(tty, "Function keys").row);
    tty_type(tty, "q");
    tty_expect(tty, "KJHL nudge");
    tty_close(tty);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_manual_lists_exactly_the_keys),
        cmocka_unit_test(no_key_has_two_meanings_in_one_pane),
        cmocka_unit_test(the_bar_ends_in_quit_and_each_key_has_a_twin),
        cmocka_unit_test(the_help_view_lists_every_key),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
