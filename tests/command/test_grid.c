#include "support/rig.h"

TEST(rings_hold_the_centred_hexagonal_numbers)
{
    Rig *rig = rig_open(NULL);
    for (int n = 0; n < 5; n++) {
        assert_int_equal(integer_of(rig_run(rig, "new; grid rings %d 0 0", n), "beams"),
                         1 + 3 * n * (n + 1));
    }
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rings_hold_the_centred_hexagonal_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
