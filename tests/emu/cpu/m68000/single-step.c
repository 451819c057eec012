/* Runs the SingleStepTests/m68000 vectors: m68000-single-step v1/NAME.json.bin...
 *
 * Compares every register, the listed memory and the cycle count, but not the order of bus cycles.
 * V=1 in the environment describes each failure. */
#include "emu/bits.h"
#include "emu/cpu/m68000/m68000.h"

#include <glib.h>

enum { RAM_SIZE = 1 << 24, FILE_MAGIC = 0x1A3F5D71, CHUNK_HEADER = 8, SR_SUPERVISOR = 1 << 13 };
enum { USP = 15, SSP, SR, PC, REGISTERS };
/* The vectors' PC is the address of the next prefetch. */
enum { PREFETCH = 4 };

typedef struct {
    const guint8 *at, *end;
} Reader;

typedef struct {
    guint32 registers[REGISTERS];
    guint16 prefetch[2];
    guint words;
    const guint8 *memory; /* a 32-bit address and a 16-bit value for each word */
} State;

static const guint8 *take(Reader *reader, gsize size)
{
    if (size > (gsize)(reader->end - reader->at))
        g_error("The file is cut short.");
    reader->at += size;
    return reader->at - size;
}

static guint32 take32(Reader *reader)
{
    return load_le32(take(reader, 4));
}

static State take_state(Reader *reader)
{
    State state;
    take(reader, CHUNK_HEADER);
    for (guint i = 0; i < REGISTERS; i++)
        state.registers[i] = take32(reader);
    for (guint i = 0; i < 2; i++)
        state.prefetch[i] = take32(reader);
    state.words = take32(reader);
    state.memory = take(reader, (gsize)state.words * 6);
    return state;
}

static guint32 take_cycles(Reader *reader)
{
    take(reader, CHUNK_HEADER);
    guint32 cycles = take32(reader);
    for (guint32 left = take32(reader); left; left--)
        if (*take(reader, 5))
            take(reader, 20);
    return cycles;
}

static guint8 *word_of(const RamBus *bus, const State *state, guint index)
{
    return bus->ram + (load_le32(state->memory + 6 * index) & (RAM_SIZE - 2));
}

static void set_up(M68000 *cpu, const State *state)
{
    guint32 pc = state->registers[PC] - PREFETCH;
    for (guint i = 0; i < state->words; i++)
        store_be16(word_of(&cpu->bus, state, i), load_le16(state->memory + 6 * i + 4));
    for (guint i = 0; i < 2; i++)
        store_be16(cpu->bus.ram + ((pc + 2 * i) & (RAM_SIZE - 2)), state->prefetch[i]);
    memcpy(cpu->reg.r, state->registers, USP * sizeof(guint32));
    cpu->reg.r[M68000_SP] = state->registers[SSP];
    cpu->reg.other_sp = state->registers[USP];
    cpu->reg.pc = pc;
    cpu->halted = false;
    m68000_set_sr(cpu, state->registers[SR]);
}

static void compare(const M68000 *cpu, const State *state, guint32 cycles, GString *faults)
{
    guint32 got[REGISTERS];
    memcpy(got, cpu->reg.r, USP * sizeof(guint32));
    got[SR] = m68000_sr(cpu);
    got[got[SR] & SR_SUPERVISOR ? SSP : USP] = cpu->reg.r[M68000_SP];
    got[got[SR] & SR_SUPERVISOR ? USP : SSP] = cpu->reg.other_sp;
    /* STOP leaves the queue as it was. */
    got[PC] = cpu->reg.pc + (cpu->stopped ? 0 : PREFETCH);
    for (guint i = 0; i < REGISTERS; i++)
        if (got[i] != state->registers[i])
            g_string_append_printf(faults, " r%u=%x, not %x;", i, got[i], state->registers[i]);
    for (guint i = 0; i < state->words; i++) {
        const guint8 *word = word_of(&cpu->bus, state, i);
        guint wanted = load_le16(state->memory + 6 * i + 4);
        if (load_be16(word) != wanted)
            g_string_append_printf(faults, " [ssp%+d]=%x, not %x;",
                                   (int)(word - cpu->bus.ram) - (int)(got[SSP] % RAM_SIZE),
                                   load_be16(word), wanted);
    }
    if (cpu->cycles != cycles)
        g_string_append_printf(faults, " cycles%+d;", (int)(cpu->cycles - cycles));
}

static guint run_file(const char *path, const RamBus *bus, M68000Decoded *decoded, guint *total)
{
    g_autofree char *data = NULL;
    gsize size;
    if (!g_file_get_contents(path, &data, &size, NULL))
        g_error("%s cannot be read.", path);
    Reader reader = {(guint8 *)data, (guint8 *)data + size};
    if (take32(&reader) != FILE_MAGIC)
        g_error("%s holds no vectors.", path);

    guint count = take32(&reader), failed = 0;
    for (guint i = 0; i < count; i++) {
        take(&reader, 2 * CHUNK_HEADER);
        guint32 name_size = take32(&reader);
        const guint8 *name = take(&reader, name_size);
        State before = take_state(&reader), after = take_state(&reader);

        M68000 cpu;
        m68000_init(&cpu, bus, decoded);
        set_up(&cpu, &before);
        m68000_run(&cpu, 1);
        g_autoptr(GString) faults = g_string_new(NULL);
        compare(&cpu, &after, take_cycles(&reader), faults);
        failed += faults->len > 0;
        if (faults->len && g_getenv("V"))
            g_print("%.*s:%s\n", (int)name_size, name, faults->str);
        for (guint word = 0; word < after.words; word++)
            store_be16(word_of(bus, &after, word), 0);
    }
    if (failed)
        g_print("%s: %u of %u failed\n", path, failed, count);
    *total += count;
    return failed;
}

int main(int argc, char **argv)
{
    guint8 *ram = g_malloc0(RAM_SIZE);
    M68000Decoded *decoded = g_new0(M68000Decoded, 1);
    RamBus bus = {.ram = ram, .ram_size = RAM_SIZE};
    guint total = 0, failed = 0;
    for (int i = 1; i < argc; i++)
        failed += run_file(argv[i], &bus, decoded, &total);
    g_print("%u of %u passed\n", total - failed, total);
    g_free(decoded);
    g_free(ram);
    return failed || !total;
}
