/* Keeps translated blocks for the last few contents of IMEM, and runs the RSP from them.
 *
 * IMEM changes at least twice in each task, as the boot code loads the microcode over itself, and
 * some microcodes swap overlays as well. So programs are found again by their contents: only the
 * words that they have run, since a microcode is often loaded with whatever follows it in RAM. */
#include "emu/cpu/rsp/block.h"
#include "emu/simd.h"

#include <stdlib.h>

enum {
    WORDS = RSP_MEMORY_SIZE / 4,
    PROGRAMS = 16,
    POOL_OPS = 1 << 15,

    /* Translating is paid for by running, so that code which keeps rewriting itself is interpreted
     * instead, and one call can only translate so much. These are in cycles. */
    MAX_CREDIT = 1 << 20,
    COST_OF_OP = 32,
    COST_OF_OP_PAIR = 4, /* the scheduler weighs each op of a block against the others */
    COST_OF_PROGRAM = 2048,
    COST_OF_COMPARISON = 64,
};

typedef struct {
    uint32_t imem[WORDS];
    uint32_t used[WORDS]; /* a mask for `imem` */
    RspBlock blocks[WORDS];
} Program;

struct RspCache {
    Program *current; /* NULL if none matches IMEM */
    unsigned program_count, op_count;
    int32_t credit;
    RspDraft draft;
    Program programs[PROGRAMS];
    RspOp pool[POOL_OPS];
};

RspCache *rsp_cache_new(void)
{
    RspCache *cache = simd_has_avx2() ? calloc(1, sizeof *cache) : NULL;
    if (cache)
        cache->credit = MAX_CREDIT;
    return cache;
}

void rsp_cache_free(RspCache *cache)
{
    free(cache);
}

#if SIMD_X86

static Program *add_program(RspCache *cache)
{
    Program *program = &cache->programs[cache->program_count++];
    memset(program, 0, sizeof *program);
    cache->credit -= COST_OF_PROGRAM;
    return program;
}

static Program *start_afresh(RspCache *cache)
{
    cache->program_count = cache->op_count = 0;
    return add_program(cache);
}

static TARGET_AVX2 bool matches(const Program *program, const uint8_t *imem)
{
    enum { STRIDE = 64 };
    for (unsigned start = 0; start < WORDS; start += STRIDE) {
        uint32_t differences = 0;
        for (size_t i = start; i < start + STRIDE; i++)
            differences |= (load_le32(imem + 4 * i) ^ program->imem[i]) & program->used[i];
        if (differences)
            return false;
    }
    return true;
}

static Program *find_program(RspCache *cache, const uint8_t *imem)
{
    if (cache->credit <= 0)
        return NULL;
    for (unsigned i = 0; i < cache->program_count; i++) {
        cache->credit -= COST_OF_COMPARISON;
        if (matches(&cache->programs[i], imem))
            return &cache->programs[i];
    }
    return (cache->program_count < PROGRAMS ? add_program : start_afresh)(cache);
}

static void translate(RspCache *cache, const Rsp *rsp)
{
    if (cache->op_count + RSP_BLOCK_OPS > POOL_OPS)
        cache->current = start_afresh(cache);
    RspOp *ops = cache->pool + cache->op_count;
    memcpy(cache->current->imem, rsp->imem, RSP_MEMORY_SIZE);
    rsp_translate(&cache->draft, rsp->imem, cache->current->used, rsp->pc);
    int32_t count = (int32_t)cache->draft.count;
    cache->credit -= count * (COST_OF_OP + count * COST_OF_OP_PAIR);
    cache->op_count += rsp_schedule(&cache->draft, ops);
    cache->current->blocks[rsp->pc / 4] = (RspBlock){ops, cache->draft.cycles};
}

/* False if the next instruction is left to the interpreter. */
static bool run_blocks(Rsp *rsp, RspCache *cache)
{
    if (rsp->imem_changed || !cache->current)
        cache->current = find_program(cache, rsp->imem);
    rsp->imem_changed = false;
    if (!cache->current || rsp->next_pc != ((rsp->pc + 4) & RSP_PC_MASK))
        return false;

    if (!cache->current->blocks[rsp->pc / 4].ops && cache->credit > 0 &&
        rsp->budget >= RSP_BLOCK_CYCLES)
        translate(cache, rsp);
    const RspBlock *block = &cache->current->blocks[rsp->pc / 4];
    if (block->cycles == 0 || block->cycles > (uint32_t)rsp->budget)
        return false;
    rsp_run_blocks(rsp, cache->current->blocks);
    return true;
}

static void run_cached(Rsp *rsp, RspCache *cache)
{
    int32_t budget = rsp->budget;
    while (!rsp->halted && rsp->budget > 0)
        if (!run_blocks(rsp, cache))
            rsp_step(rsp);
    int64_t credit = (int64_t)cache->credit + budget - rsp->budget;
    cache->credit = credit < MAX_CREDIT ? (int32_t)credit : MAX_CREDIT;
    if (rsp->imem_changed)
        cache->current = NULL;
}

#endif

void rsp_run(Rsp *rsp, RspCache *cache)
{
#if SIMD_X86
    if (cache)
        run_cached(rsp, cache);
#endif
    if (!cache)
        rsp_interpret(rsp);

    /* The two paths use these differently, and nothing reads them. */
    rsp->r[RSP_SINK] = rsp->branch_operands[0] = rsp->branch_operands[1] = 0;
    rsp->imem_changed = false;
}
