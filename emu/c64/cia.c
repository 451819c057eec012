#include "emu/c64/cia.h"

#include "emu/bits.h"

enum { TIMER_A, TIMER_B };

/* The stages of CiaTimer's `counts` and `loads`. */
enum {
    COUNT_ENTERING = 0x1,
    COUNT_SELECTED = 0x2,
    COUNT_WAITING = 0x4, /* a counter at zero underflows rather than take this one */
    COUNT_NOW = 0x8,
    COUNT_STEADY = 0xF,
    LOAD_ENTERING = 0x1,
    LOAD_NOW = 0x2,
};

enum { PORT_B_TIMER_A = 0x40, SERIAL_EDGES_PER_BYTE = 16 };

void cia_init(Cia *cia, C64Standard standard)
{
    const C64Timing timing = c64_timing(standard);
    *cia = (Cia){.interrupt_at = CIA_NEVER,
                 .next_pulse_at = CIA_NEVER,
                 .pulse_cycles = timing.clock / timing.mains_hertz};
    for (int i = TIMER_A; i <= TIMER_B; i++)
        cia->timers[i].counter = cia->timers[i].latch = UINT16_MAX;
    tod_init(&cia->tod);
}

static inline bool clock_timer(CiaTimer *timer)
{
    if (timer->counts & COUNT_NOW)
        timer->counter--;

    timer->underflowed = timer->counter == 0 && timer->counts & COUNT_WAITING;
    if (timer->underflowed) {
        timer->toggle = !timer->toggle;
        if (timer->control & CIA_ONE_SHOT || timer->was_one_shot) {
            timer->control &= ~CIA_START;
            timer->clocked = false;
            timer->counts = 0;
        }
    }
    if (timer->underflowed || timer->loads & LOAD_NOW) {
        timer->counter = timer->latch;
        timer->counts &= ~COUNT_WAITING;
    }

    timer->counts = (timer->counts << 1 | timer->clocked) & COUNT_STEADY;
    timer->loads = timer->loads << 1 & LOAD_NOW;
    timer->was_one_shot = timer->control & CIA_ONE_SHOT;
    return timer->underflowed;
}

static void clock_serial(Cia *cia)
{
    if (cia->serial_edges && --cia->serial_edges == 0)
        cia->flags |= CIA_FROM_SERIAL;
    if (!cia->serial_edges && cia->serial_waiting) {
        cia->serial_edges = SERIAL_EDGES_PER_BYTE;
        cia->serial_waiting = false;
    }
}

static bool cascaded(const Cia *cia)
{
    /* The CNT pin idles high, so it makes no difference whether it gates timer A's underflows. */
    return (cia->timers[TIMER_B].control & (CIA_START | CIA_B_COUNT_A)) ==
           (CIA_START | CIA_B_COUNT_A);
}

static void clock_once(Cia *cia)
{
    if (clock_timer(&cia->timers[TIMER_A])) {
        cia->flags |= CIA_FROM_TIMER_A;
        if (cascaded(cia))
            cia->timers[TIMER_B].counts |= COUNT_SELECTED;
        clock_serial(cia);
    }
    if (clock_timer(&cia->timers[TIMER_B]))
        cia->flags |= CIA_FROM_TIMER_B;

    if (cia->cycle == cia->next_pulse_at) {
        if (tod_pulse(&cia->tod, cia->timers[TIMER_A].control & CIA_A_50_HERTZ ? 5 : 6))
            cia->flags |= CIA_FROM_ALARM;
        cia->next_pulse_at = cia->tod.running ? cia->cycle + cia->pulse_cycles : CIA_NEVER;
    }

    if (cia->interrupt_next)
        cia->interrupt_at = cia->cycle;
    cia->interrupt_next = cia->flags & cia->mask && cia->interrupt_at == CIA_NEVER;
    cia->cycle++;
}

/* The first cycle in which a timer may do anything but stand still or count down. */
static inline uint64_t timer_plain_until(const Cia *cia, const CiaTimer *timer)
{
    if (timer->loads || timer->counts != (timer->clocked ? COUNT_STEADY : 0))
        return cia->cycle;
    return timer->clocked ? cia->cycle + (uint16_t)(timer->counter - 1) : CIA_NEVER;
}

static bool interrupt_coming(const Cia *cia)
{
    return cia->interrupt_next || (cia->flags & cia->mask && cia->interrupt_at == CIA_NEVER);
}

void cia_run(Cia *cia, uint64_t cycle)
{
    while (cia->cycle < cycle) {
        uint64_t until = earlier(earlier(timer_plain_until(cia, &cia->timers[TIMER_A]),
                                         timer_plain_until(cia, &cia->timers[TIMER_B])),
                                 earlier(cia->next_pulse_at, cycle));
        if (until == cia->cycle || interrupt_coming(cia)) {
            clock_once(cia);
            continue;
        }
        for (CiaTimer *timer = cia->timers; timer <= &cia->timers[TIMER_B]; timer++) {
            timer->counter -= timer->clocked ? until - cia->cycle : 0;
            timer->was_one_shot = timer->control & CIA_ONE_SHOT;
            timer->underflowed = false;
        }
        cia->cycle = until;
    }
}

/* The soonest that a timer may underflow, unless timer A feeds it. */
static uint64_t next_underflow(const Cia *cia, const CiaTimer *timer)
{
    if (!timer->clocked && !timer->counts)
        return CIA_NEVER;
    unsigned counter =
        timer->loads && timer->latch < timer->counter ? timer->latch : timer->counter;
    return cia->cycle + (counter ? counter - 1 : 0);
}

uint64_t cia_next_interrupt(const Cia *cia)
{
    if (cia->interrupt_at != CIA_NEVER)
        return CIA_NEVER;
    if (interrupt_coming(cia))
        return cia->cycle;

    uint64_t cause = cia->mask & CIA_FROM_ALARM ? cia->next_pulse_at : CIA_NEVER;
    if (cia->mask & CIA_FROM_TIMER_B)
        cause = earlier(cause, next_underflow(cia, &cia->timers[TIMER_B]));
    if (cia->mask & (CIA_FROM_TIMER_A | CIA_FROM_SERIAL | (cascaded(cia) ? CIA_FROM_TIMER_B : 0)))
        cause = earlier(cause, next_underflow(cia, &cia->timers[TIMER_A]));
    return cause == CIA_NEVER ? CIA_NEVER : cause + 1;
}

static uint8_t read_port(const Cia *cia, unsigned port)
{
    uint8_t pins = cia->ports[port] | ~cia->directions[port];
    for (int i = TIMER_A; port == CIA_PORT_B && i <= TIMER_B; i++) {
        const CiaTimer *timer = &cia->timers[i];
        bool high = timer->control & CIA_TOGGLE ? timer->toggle : timer->underflowed;
        if (timer->control & CIA_TO_PORT)
            pins = high ? pins | PORT_B_TIMER_A << i : pins & ~(PORT_B_TIMER_A << i);
    }
    return pins;
}

uint8_t cia_read(Cia *cia, uint64_t cycle, unsigned address)
{
    cia_run(cia, cycle + 1);
    switch (address %= CIA_REGISTERS) {
    case CIA_PORT_A:
    case CIA_PORT_B: return read_port(cia, address);
    case CIA_DIRECTION_A:
    case CIA_DIRECTION_B: return cia->directions[address - CIA_DIRECTION_A];
    case CIA_TIMER_A_LOW: return cia->timers[TIMER_A].counter & 0xFF;
    case CIA_TIMER_A_HIGH: return cia->timers[TIMER_A].counter >> 8;
    case CIA_TIMER_B_LOW: return cia->timers[TIMER_B].counter & 0xFF;
    case CIA_TIMER_B_HIGH: return cia->timers[TIMER_B].counter >> 8;
    case CIA_SERIAL: return cia->serial;
    case CIA_INTERRUPTS: {
        uint8_t value = cia->flags | (cia->interrupt_at != CIA_NEVER ? CIA_SET : 0);
        cia->flags = 0;
        cia->interrupt_next = false;
        cia->interrupt_at = CIA_NEVER;
        return value;
    }
    case CIA_CONTROL_A:
    case CIA_CONTROL_B: return cia->timers[address - CIA_CONTROL_A].control;
    default: return tod_read(&cia->tod, address - CIA_TOD);
    }
}

static void write_latch(CiaTimer *timer, bool high, uint8_t value)
{
    timer->latch = high ? (timer->latch & 0x00FF) | value << 8 : (timer->latch & 0xFF00) | value;
    if (timer->underflowed)
        timer->counter = timer->latch;
    else if (high && !(timer->control & CIA_START))
        timer->loads |= LOAD_ENTERING;
}

static void write_control(CiaTimer *timer, uint8_t value, uint8_t other_sources)
{
    if (value & ~timer->control & CIA_START)
        timer->toggle = true;
    if (value & CIA_LOAD)
        timer->loads |= LOAD_ENTERING;
    timer->control = value & ~CIA_LOAD;
    timer->clocked = (value & (CIA_START | other_sources)) == CIA_START;
    timer->counts &= ~(COUNT_ENTERING | COUNT_SELECTED);
    timer->counts |= timer->clocked ? COUNT_ENTERING | COUNT_SELECTED : 0;
}

static void write_tod(Cia *cia, unsigned address, uint8_t value)
{
    if (tod_write(&cia->tod, address, value, cia->timers[TIMER_B].control & CIA_B_SET_ALARM))
        cia->flags |= CIA_FROM_ALARM;
    if (cia->tod.running)
        cia->next_pulse_at =
            cia->cycle + cia->pulse_cycles - 1 - (cia->cycle - 1) % cia->pulse_cycles;
}

void cia_write(Cia *cia, uint64_t cycle, unsigned address, uint8_t value)
{
    cia_run(cia, cycle + 1);
    switch (address %= CIA_REGISTERS) {
    case CIA_PORT_A:
    case CIA_PORT_B: cia->ports[address] = value; break;
    case CIA_DIRECTION_A:
    case CIA_DIRECTION_B: cia->directions[address - CIA_DIRECTION_A] = value; break;
    case CIA_TIMER_A_LOW: write_latch(&cia->timers[TIMER_A], false, value); break;
    case CIA_TIMER_A_HIGH: write_latch(&cia->timers[TIMER_A], true, value); break;
    case CIA_TIMER_B_LOW: write_latch(&cia->timers[TIMER_B], false, value); break;
    case CIA_TIMER_B_HIGH: write_latch(&cia->timers[TIMER_B], true, value); break;
    case CIA_SERIAL:
        cia->serial = value;
        cia->serial_waiting = cia->timers[TIMER_A].control & CIA_A_SERIAL_OUT;
        break;
    case CIA_INTERRUPTS:
        cia->mask = (value & CIA_SET ? cia->mask | value : cia->mask & ~value) & CIA_FROM_ALL;
        break;
    case CIA_CONTROL_A:
        if (!(value & CIA_A_SERIAL_OUT))
            cia->serial_edges = cia->serial_waiting = 0;
        write_control(&cia->timers[TIMER_A], value, CIA_COUNT_PIN);
        break;
    case CIA_CONTROL_B:
        write_control(&cia->timers[TIMER_B], value, CIA_COUNT_PIN | CIA_B_COUNT_A);
        break;
    default: write_tod(cia, address - CIA_TOD, value); break;
    }
}
