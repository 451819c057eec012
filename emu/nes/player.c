/* The NSF player, which calls INIT once and PLAY on every tick. It works from outside the CPU, so
 * a rip has all of memory, the vectors too, to itself. */
#include "emu/nes/console.h"

enum {
    TICK_FRACTION_BITS = 16,
    STACK_TOP = 0xFF,
    OPCODE_JMP = 0x4C,
    FIRST_INIT_Y = 0x80,
    SECOND_INIT_Y = 0x81,
    /* What a player in 6502 code would spend on getting to a routine. */
    CALL_CYCLES = 6,
};

/* How long INIT may run before time begins. Any sound that it makes until then is lost. */
#define SET_UP_SECONDS 0.05

#define SOUNDING_INIT_SECONDS 0.25
#define LONG_INIT_SECONDS 2

static uint64_t to_ticks(const Nes *nes, double seconds)
{
    return (uint64_t)(seconds * nes->clock * (1 << TICK_FRACTION_BITS));
}

static void call(Nes *nes, uint16_t routine)
{
    M6502 *cpu = &nes->state.cpu;
    m6502_push(cpu, (NES_PLAYER_RETURN - 1) >> 8);
    m6502_push(cpu, (NES_PLAYER_RETURN - 1) & 0xFF);
    cpu->pc = routine;
    cpu->cycle += CALL_CYCLES;
    nes->state.player.call_start = cpu->cycle;
}

static void call_init(Nes *nes, NesStage stage, uint8_t y)
{
    M6502 *cpu = &nes->state.cpu;
    nes->state.player.stage = stage;
    cpu->a = nes->state.player.song;
    cpu->x = nes->image->init_x;
    cpu->y = y;
    cpu->s = STACK_TOP;
    call(nes, nes->image->init);
}

/* While PLAY is due, the waiting loop is a JAM, which hands the CPU over as soon as it is back
 * there from any IRQ. */
static void set_play_due(Nes *nes, bool due)
{
    nes->state.player.play_due = due;
    nes->state.memory.player_page[NES_PLAYER_WAIT - NES_PLAYER_PAGE] =
        due ? M6502_OPCODE_JAM : OPCODE_JMP;
}

static void call_play(Nes *nes)
{
    nes->state.player.in_play = true;
    set_play_due(nes, false);
    call(nes, nes->image->play);
}

static NesRegisters save_registers(const M6502 *cpu)
{
    return (NesRegisters){cpu->pc, cpu->a, cpu->x, cpu->y, cpu->s, m6502_status(cpu)};
}

static void restore_registers(M6502 *cpu, NesRegisters saved)
{
    cpu->pc = saved.pc;
    cpu->a = saved.a;
    cpu->x = saved.x;
    cpu->y = saved.y;
    cpu->s = saved.s;
    m6502_set_status(cpu, saved.status);
}

/* As an NMI handler would. */
static void interrupt_init(Nes *nes)
{
    nes->state.player.interrupted = save_registers(&nes->state.cpu);
    nes->state.cpu.irq_disable = true;
    call_play(nes);
}

static void start_ticks(Nes *nes, bool at_once)
{
    NesPlayer *player = &nes->state.player;
    player->started = true;
    player->period = to_ticks(nes, nes->image->play_period);
    player->next_tick =
        (nes->state.cpu.cycle << TICK_FRACTION_BITS) + (at_once ? 0 : player->period);
}

/* The running routine has returned, or is given up. */
static void end_call(Nes *nes)
{
    M6502 *cpu = &nes->state.cpu;
    NesPlayer *player = &nes->state.player;
    const bool was_in_play = player->in_play;
    player->in_play = false;

    if (was_in_play && player->stage != NES_WAITING) {
        restore_registers(cpu, player->interrupted);
    } else if (player->stage == NES_IN_FIRST_INIT) {
        if (!player->started)
            start_ticks(nes, false);
        call_init(nes, NES_IN_INIT, SECOND_INIT_Y);
    } else {
        if (!player->started)
            start_ticks(nes, true);
        player->stage = NES_WAITING;
        cpu->pc = NES_PLAYER_WAIT;
        cpu->s = STACK_TOP;
        if (player->play_due)
            call_play(nes);
    }
}

/* An INIT that ought to return is taken to be waiting for PLAY once it sits in a loop that nothing
 * else can end, or has run for long. One that goes on using the sound chips is making the music
 * itself, and is never interrupted. */
static bool init_awaits_play(const Nes *nes)
{
    const M6502 *cpu = &nes->state.cpu;
    if ((double)nes->state.audio.last_write > SOUNDING_INIT_SECONDS * nes->clock)
        return false;
    return (cpu->idled && (cpu->irq_disable || !nes_bus_has_irq(nes))) ||
           (double)cpu->cycle > LONG_INIT_SECONDS * nes->clock;
}

/* A routine that strays into empty memory meets BRK, and with no handler it never comes back. */
static bool lost_in_brk(const Nes *nes)
{
    if (nes->state.cpu.interrupt_end <= nes->state.player.call_start || nes_bus_has_irq(nes))
        return false;
    unsigned vector = nes_irq_vector(nes);
    return vector < NES_CARTRIDGE || vector >= M6502_NMI_VECTOR;
}

static void abandon_call(Nes *nes)
{
    if (!nes->machine.warning_count)
        machine_warn(&nes->machine,
                     "its program crashed at $%04X, so some of the music may be lost.",
                     nes->state.cpu.pc);
    end_call(nes);
}

static void tick(Nes *nes)
{
    M6502 *cpu = &nes->state.cpu;
    NesPlayer *player = &nes->state.player;
    uint64_t late = (cpu->cycle << TICK_FRACTION_BITS) - player->next_tick;
    player->next_tick += (late / player->period + 1) * player->period;

    if ((player->in_play || player->stage != NES_WAITING) && lost_in_brk(nes)) {
        abandon_call(nes);
    } else if (!player->started) {
        if (init_awaits_play(nes))
            start_ticks(nes, true);
        cpu->idled = false;
    } else if (!(nes->image->features & NES_NO_PLAY)) {
        /* PLAY is never re-entered. After an overrun it runs again at once, unless INIT is waiting
         * for its share of the CPU. */
        if (player->stage == NES_WAITING)
            set_play_due(nes, true);
        else if (!player->in_play)
            interrupt_init(nes);
    }
}

void nes_player_init(Nes *nes, uint8_t song)
{
    NesPlayer *player = &nes->state.player;
    uint8_t *page = nes->state.memory.player_page;
    memset(page, M6502_OPCODE_JAM, M6502_PAGE_SIZE);
    store_le16(page + (NES_PLAYER_WAIT - NES_PLAYER_PAGE) + 1, NES_PLAYER_WAIT);
    set_play_due(nes, false);

    /* Until INIT is done, ticks only check on it. */
    player->setting_up = true;
    player->song = song;
    player->next_tick = player->period = to_ticks(nes, nes_frame_period(nes->image->region));

    if (nes->image->features & NES_ENDLESS_INIT)
        call_init(nes, NES_IN_FIRST_INIT, FIRST_INIT_Y);
    else
        call_init(nes, NES_IN_INIT, 0);
}

static void run_cpu(Nes *nes, uint64_t deadline)
{
    M6502 *cpu = &nes->state.cpu;
    m6502_run(cpu, deadline);
    if (!cpu->jammed)
        return;
    cpu->jammed = false;
    if (cpu->pc == NES_PLAYER_RETURN || cpu->pc == NES_PLAYER_WAIT)
        end_call(nes);
    else
        abandon_call(nes);
}

/* Runs INIT up to its return or the limit, and then starts the CPU's count of cycles anew. The JAM
 * that it returned to, if any, is met again. */
static void set_up(Nes *nes)
{
    NesState *state = &nes->state;
    M6502 *cpu = &state->cpu;
    m6502_run(cpu, (uint64_t)(SET_UP_SECONDS * nes->clock));
    NesRegisters registers = save_registers(cpu);
    m6502_init(cpu, cpu->model, cpu->bus, cpu->map, cpu->low_ram, nes);
    restore_registers(cpu, registers);

    state->player.setting_up = false;
    nes_audio_start(nes);
    nes_bus_update(nes);
}

void nes_player_run(Nes *nes, uint64_t end)
{
    M6502 *cpu = &nes->state.cpu;
    NesPlayer *player = &nes->state.player;
    if (player->setting_up)
        set_up(nes);

    while (cpu->cycle < end) {
        uint64_t tick_cycle =
            (player->next_tick + (1 << TICK_FRACTION_BITS) - 1) >> TICK_FRACTION_BITS;
        uint64_t deadline = tick_cycle < end ? tick_cycle : end;
        if (cpu->cycle >= tick_cycle) {
            tick(nes);
        } else if (cpu->pc == NES_PLAYER_WAIT && !player->play_due &&
                   (cpu->irq_disable || !nes_bus_has_irq(nes))) {
            nes_bus_sleep(nes, deadline);
        } else {
            run_cpu(nes, deadline);
        }
    }
}
