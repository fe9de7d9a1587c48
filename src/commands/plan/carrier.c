#include "beamplan/commands/groups.h"
#include "beamplan/shell/call.h"

#include <strings.h>

/* Changes one channel of one beam in the draft. */
typedef bool ChannelEdit(const Call *call, int beam, int channel);

static void mark(const Call *call, int beam, Mark which, int channel, bool present)
{
    bits_put(scenario_marks(call->draft, beam, which), channel, present);
}

static bool refuse_if(const Call *call, int beam, Mark which, int channel)
{
    const char *name = call->draft->beams[beam].name;
    if (!scenario_marked(call->draft, beam, which, channel)) {
        return true;
    }
    if (which == MARK_BANNED) {
        return FAIL(call->error, "channel %d is banned to beam %s; unban it first", channel, name);
    }
    return FAIL(call->error, "channel %d of beam %s is pinned; unpin it first", channel, name);
}

static bool hold(const Call *call, int beam, Mark which, int channel)
{
    mark(call, beam, MARK_HELD, channel, true);
    mark(call, beam, which, channel, true);
    if (!scenario_is_planned(call->draft)) {
        scenario_set_method(call->draft, "manual");
    }
    return refuse_if(call, beam, MARK_BANNED, channel);
}

static bool assign(const Call *call, int beam, int channel)
{
    const Beam *own = &call->draft->beams[beam];
    return beam_is_off(own)
               ? FAIL(call->error, "beam %s is off; 'beam on' must come first", own->name)
               : hold(call, beam, MARK_MANUAL, channel);
}

static bool pin(const Call *call, int beam, int channel)
{
    if (beam_is_off(&call->draft->beams[beam])) {
        mark(call, beam, MARK_SHELVED, channel, true);
        return true;
    }
    return hold(call, beam, MARK_PINNED, channel);
}

static bool unassign(const Call *call, int beam, int channel)
{
    const bool ok =
        refuse_if(call, beam, MARK_PINNED, channel) && refuse_if(call, beam, MARK_SHELVED, channel);
    scenario_release(call->draft, beam, channel);
    return ok;
}

static bool unpin(const Call *call, int beam, int channel)
{
    mark(call, beam, MARK_PINNED, channel, false);
    mark(call, beam, MARK_SHELVED, channel, false);
    return true;
}

static bool ban(const Call *call, int beam, int channel)
{
    mark(call, beam, MARK_BANNED, channel, true);
    return unassign(call, beam, channel);
}

static bool unban(const Call *call, int beam, int channel)
{
    mark(call, beam, MARK_BANNED, channel, false);
    return true;
}

static bool edit_beam(const Call *call, ChannelEdit *edit, int beam, const BitWord *set)
{
    FOR_EACH_BIT (channel, set, call->draft->words) {
        if (!edit(call, beam, channel)) {
            return false;
        }
    }
    return true;
}

static bool edit_channels(const Call *call, ChannelEdit *edit, const char *done)
{
    const Scenario *draft = call->draft;
    BitWord set[MAX_CHANNEL_WORDS] = {0};
    Selection chosen = {0};
    Text subject = {0};
    Text list = {0};
    call_join(call, 1, &list);
    const bool own = strcasecmp(text_string(&list), "held") == 0;
    bool ok = call_subject(call, &chosen, &subject) &&
              (own || channels_read(text_string(&list), &draft->parameters, set, call->error));
    const bool by_frequency = strcasestr(text_string(&list), "hz") != NULL;
    int held = 0;
    int shelved = 0;
    for (int i = 0; ok && i < chosen.count; i++) {
        const int beam = chosen.beams[i];
        held += scenario_carriers(draft, beam);
        shelved += edit == pin && !own && beam_is_off(&draft->beams[beam]);
        ok = edit_beam(call, edit, beam, own ? scenario_marks(draft, beam, MARK_HELD) : set);
    }
    text_clear(&list);
    if (own) {
        text_format(&list, "the %d carrier%s held", held, plural(held));
    } else {
        if (by_frequency) {
            text_format(&list, "channel%s ", plural(bits_size(set, draft->words)));
        }
        channels_format(set, draft->words, &list);
    }
    result_say(call->result, "%s: %s %s%s.", text_string(&subject), done, text_string(&list),
               shelved > 0 ? "; the pins of a beam that is off wait for 'beam on'" : "");
    text_free(&list);
    text_free(&subject);
    selection_free(&chosen);
    return ok;
}

static bool run_assign(Call *call)
{
    return edit_channels(call, assign, "assigned");
}

static bool run_unassign(Call *call)
{
    return edit_channels(call, unassign, "unassigned");
}

static bool run_pin(Call *call)
{
    return edit_channels(call, pin, "pinned");
}

static bool run_unpin(Call *call)
{
    return edit_channels(call, unpin, "unpinned");
}

static bool run_ban(Call *call)
{
    return edit_channels(call, ban, "banned");
}

static bool run_unban(Call *call)
{
    return edit_channels(call, unban, "unbanned");
}

#define CHANNEL_EDIT                                                                               \
    .kind = COMMAND_EDIT,                                                                          \
    .arguments = {{"BEAMS", .kind = ARGUMENT_BEAMS}, {"CHANNELS", .repeats = true}}

const Command carrier_commands[] = {
    {
        .name = "assign",
        CHANNEL_EDIT,
        .run = run_assign,
        .summary = "give beams these channels",
        .details =
            "CHANNELS is a list such as 3,6,10-14, or 0-60/3 for every third, or 'all', or 'held' "
            "for each beam's own. An item may be a frequency or a range, such as 1626MHz-1628MHz: "
            "that is every channel that overlaps it, on both polarisations.\n"
            "The planner's carriers make way. Against pins, and other carriers that you "
            "assigned or imported, the assignment is kept and flagged. Later edits nearby "
            "may move an assigned carrier, and 'plan' forgets it.",
        .example = "assign 30 1",
    },
    {
        .name = "unassign",
        CHANNEL_EDIT,
        .run = run_unassign,
        .summary = "take these channels from beams",
        .details = "The beam gets nothing in their place, but a later edit nearby may fill its "
                   "demand again. 'ban' keeps a channel away for good.",
        .example = "unassign 30 0,3",
    },
    {
        .name = "pin",
        CHANNEL_EDIT,
        .run = run_pin,
        .summary = "assign channels, and let nothing move them",
        .details = "A pin that cannot hold is kept and flagged, with the reason. One in a beam "
                   "that is off waits for 'beam on'. CHANNELS are as in 'assign'.",
        .example = "pin 30 0; pin near:12:1 held",
    },
    {
        .name = "unpin",
        CHANNEL_EDIT,
        .run = run_unpin,
        .summary = "let pinned channels move again",
        .example = "pin 30 0; unpin 30 all",
    },
    {
        .name = "ban",
        CHANNEL_EDIT,
        .run = run_ban,
        .summary = "keep these channels or frequencies from beams",
        .details = "CHANNELS are as in 'assign'.",
        .example = "ban 30 9-11; ban in:Mongolia 1625MHz-1625.1MHz",
    },
    {
        .name = "unban",
        CHANNEL_EDIT,
        .run = run_unban,
        .summary = "lift a ban",
        .example = "ban 30 9-11; unban 30 all",
    },
    {0},
};
