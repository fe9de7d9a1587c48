/* Control groups, laid out in a folder as the kernel shows them. */
#include "support/shell.h"

#include "beamplan/base/container.h"

static void lay(Rig *rig, const char *path, const char *content)
{
    assert_shell(rig, 0, "", "mkdir -p $(dirname %s)", path);
    rig_write(rig, path, content);
}

TEST(version_2_takes_the_tightest_group_on_the_way_up)
{
    Rig *rig = rig_open(NULL);
    lay(rig, "proc/self/cgroup", "0::/user.slice/job.scope\n");
    lay(rig, "proc/self/mountinfo",
        "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
        "35 22 0:30 / /cg rw,nosuid shared:9 - cgroup2 cgroup2 rw,nsdelegate\n");
    lay(rig, "cg/user.slice/job.scope/memory.max", "max\n");
    lay(rig, "cg/user.slice/job.scope/cpu.max", "max 100000\n");
    lay(rig, "cg/other.slice/memory.max", "1000\n");
    assert_true(isinf(container_memory_bytes(rig->folder)));
    assert_true(isinf(container_processors(rig->folder)));
    lay(rig, "cg/memory.max", "900000000\n");
    lay(rig, "cg/user.slice/memory.max", "300000000\n");
    lay(rig, "cg/user.slice/cpu.max", "150000 100000\n");
    assert_near(container_memory_bytes(rig->folder), 3e8, 0);
    assert_near(container_processors(rig->folder), 1.5, 0);
    assert_at_most(job_default_threads(rig->folder), 2);
    lay(rig, "cg/user.slice/job.scope/memory.max", "200000000\n");
    lay(rig, "cg/user.slice/job.scope/cpu.max", "25000 50000\n");
    assert_near(container_memory_bytes(rig->folder), 2e8, 0);
    assert_int_equal(job_default_threads(rig->folder), 1);
    rig_close(rig);
}

TEST(version_1_follows_each_controller_to_its_own_mount)
{
    Rig *rig = rig_open(NULL);
    lay(rig, "proc/self/cgroup",
        "5:cpuset:/wrong\n4:cpu,cpuacct:/batch\n3:memory:/docker/ab12/inner\n0::/\n");
    lay(rig, "proc/self/mountinfo",
        "30 22 0:26 / /cg/cpuset rw - cgroup cgroup rw,cpuset\n"
        "31 22 0:27 / /cg/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
        "32 22 0:28 /docker/ab12 /cg/memory ro master:4 - cgroup cgroup rw,memory\n"
        "33 22 0:28 /docker/ab /elsewhere ro - cgroup cgroup rw,memory\n");
    lay(rig, "elsewhere/memory.limit_in_bytes", "1000\n");
    lay(rig, "cg/memory/memory.limit_in_bytes", "500000000\n");
    lay(rig, "cg/memory/inner/memory.limit_in_bytes", "9223372036854771712\n");
    lay(rig, "cg/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
    lay(rig, "cg/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
    lay(rig, "cg/cpu,cpuacct/batch/cpu.cfs_quota_us", "300000\n");
    lay(rig, "cg/cpu,cpuacct/batch/cpu.cfs_period_us", "100000\n");
    assert_near(container_memory_bytes(rig->folder), 5e8, 0);
    assert_near(container_processors(rig->folder), 3, 0);
    rig_close(rig);
}

TEST(files_that_are_missing_or_odd_set_no_limit)
{
    Rig *rig = rig_open(NULL);
    rig_path(rig, "");
    assert_true(isinf(container_memory_bytes(rig->folder)));
    lay(rig, "proc/self/cgroup", "\nnonsense\n1:\n0::/a\n");
    lay(rig, "proc/self/mountinfo", " - \n - cgroup2\n - cgroup2 x\n1 - cgroup\n");
    assert_true(isinf(container_memory_bytes(rig->folder)));
    assert_at_least(job_default_threads(rig->folder), 1);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(version_2_takes_the_tightest_group_on_the_way_up),
        cmocka_unit_test(version_1_follows_each_controller_to_its_own_mount),
        cmocka_unit_test(files_that_are_missing_or_odd_set_no_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
