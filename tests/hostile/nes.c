#include "emu/nes/console.h"
#include "tests/emu/nes/rip.h"
#include "tests/hostile/hostile.h"

enum { ALL_CHIPS = NES_VRC6 | NES_VRC7 | NES_FDS | NES_MMC5 | NES_N163 | NES_5B };

/* Every channel that can step each few cycles does. */
static void load_chips(Rip *rip)
{
    static const struct {
        guint16 address;
        guint8 value;
    } writes[] = {
        {0x4000, 0xBF}, {0x4002, 0x08}, {0x4003, 0x00}, {0x4004, 0xBF}, {0x4006, 0x09},
        {0x4007, 0x00}, {0x4008, 0xFF}, {0x400A, 0x02}, {0x400B, 0x00}, {0x400C, 0x3F},
        {0x400F, 0x00}, {0x4010, 0x4F}, {0x4013, 0xFF}, {0x4015, 0x1F}, {0x5015, 0x03},
        {0x5000, 0xBF}, {0x5003, 0x00}, {0x5004, 0xBF}, {0x5007, 0x00}, {0x9000, 0x7F},
        {0x9002, 0x80}, {0xA000, 0x7F}, {0xA002, 0x80}, {0xB000, 0x2A}, {0xB002, 0x80},
        {0x4089, 0x80}, {0x4040, 0x3F}, {0x4089, 0x00}, {0x4080, 0xA0}, {0x4082, 0xFF},
        {0x4083, 0x0F}, {0x4084, 0xBF}, {0x4088, 0x03}, {0x4086, 0xFF}, {0x4087, 0x4F},
    };
    static const guint8 sunsoft[] = {1, 0, 1, 0, 1, 0, 1, 0, 0x10, 0x10, 0x10, 1, 0, 0x0E};
    for (gsize i = 0; i < G_N_ELEMENTS(writes); i++)
        rip_write(rip, writes[i].address, writes[i].value);
    for (gsize i = 0; i < sizeof sunsoft; i++)
        rip_write_indirect(rip, SUNSOFT5B_SELECT, SUNSOFT5B_DATA, i, sunsoft[i]);
    for (guint8 i = 0; i < 0x80; i++)
        rip_write_indirect(rip, N163_ADDRESS, N163_DATA, i, i % 2 ? 0x7F : 0xE1);
    for (guint8 i = 0x10; i < 0x36; i++)
        rip_write_indirect(rip, OPLL_SELECT, OPLL_DATA, i, 0x1F);
}

static GBytes *hammer(guint16 address)
{
    Rip rip;
    rip_start(&rip, ALL_CHIPS, 0);
    rip_make_switchable(&rip);
    load_chips(&rip);
    guint16 loop = rip.here;
    EMIT(&rip, EOR_IMM, 0x7F, STA_ABS, WORD(address), JMP, WORD(loop));
    return rip_bytes(&rip);
}

/* Nobody acknowledges the frame counter. */
static GBytes *interrupts(void)
{
    Rip rip;
    rip_start(&rip, ALL_CHIPS, NES_USES_IRQ);
    load_chips(&rip);
    rip_write(&rip, 0xFFFE, RIP_HANDLER & 0xFF);
    rip_write(&rip, 0xFFFF, RIP_HANDLER >> 8);
    rip_write(&rip, APU_FRAME_COUNTER, 0);
    EMIT(&rip, CLI);
    rip.here = RIP_HANDLER;
    EMIT(&rip, RTI);
    return rip_bytes(&rip);
}

void storms_write_nes(const char *folder)
{
    enum { FDS_BANK = 0x5FF6 };
    test_write_file(folder, "writes.nsf", hammer(APU_DMC_LEVEL));
    test_write_file(folder, "banks.nsf", hammer(FDS_BANK));
    test_write_file(folder, "interrupts.nsf", interrupts());
}
