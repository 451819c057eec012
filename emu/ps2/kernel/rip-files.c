/* The read-only device that holds the rip's files. */
#include "emu/ps2/kernel/services.h"

enum {
    STATUS_SIZE = 40, /* a folder entry is this and then a name */
    MODE_READABLE = 0x04,
    MODE_FILE = 0x10,
    MODE_FOLDER = 0x20,
    BYTES_PER_CYCLE = 16,
    WORK_PER_UNPACKED_BYTE = 2,
};

static const Ps2Node *node_of(const Iop *iop, const OpenFile *file)
{
    return &iop->host->image->nodes[file->node];
}

const char *rip_without_device(const char *path)
{
    const char *colon = strchr(path, ':');
    return colon ? colon + 1 + strspn(colon + 1, "/\\") : path;
}

const Ps2Node *rip_find(Iop *iop, const char *path)
{
    const Ps2Node *node = ps2_find(iop->host->image, rip_without_device(path));
    if (!node)
        iop_kernel_show(iop->kernel.absent_file, rip_without_device(path));
    return node;
}

bool rip_read(Iop *iop, const Ps2Node *node, uint32_t offset, uint8_t *to, uint32_t size)
{
    IopHost *host = iop->host;
    uint64_t unpacked = 0;
    const char *flaw =
        host->reader->read(host->reader, node - host->image->nodes, offset, to, size, &unpacked);
    host->work += unpacked * WORK_PER_UNPACKED_BYTE;
    iop->cpu.cycles += size / BYTES_PER_CYCLE;
    if (flaw) {
        char name[SHOWN_NAME_SIZE];
        iop_kernel_show(name, node->name);
        machine_fail(&host->machine, "the compressed data of \"%s\" inside it %s.", name, flaw);
    }
    return !flaw;
}

int32_t rip_open(Iop *iop, OpenFile *file, const char *path, bool folder)
{
    const Ps2Node *node = rip_find(iop, path);
    if (!node)
        return IO_ENOENT;
    if (node->is_folder != folder)
        return folder ? IO_ENOTDIR : IO_EISDIR;
    *file = (OpenFile){.kind = FILE_OF_RIP, .node = node - iop->host->image->nodes};
    return 0;
}

int32_t rip_read_file(Iop *iop, OpenFile *file, uint32_t to, uint32_t size)
{
    const Ps2Node *node = node_of(iop, file);
    if (node->is_folder)
        return IO_EISDIR;
    if ((int32_t)size < 0)
        return IO_EINVAL;
    size = earlier(size, file->position < node->size ? node->size - file->position : 0);
    size = earlier(size, R3000_RAM_SIZE);

    /* A read may wrap round RAM, or go to the scratchpad. */
    for (uint32_t done = 0, part; done < size; done += part) {
        uint8_t *memory = guest_pointer(&iop->cpu, to + done);
        uint32_t span = r3000_is_ram(to + done) ? R3000_RAM_SIZE : R3000_SCRATCHPAD_SIZE;
        part = earlier(size - done, span - (to + done) % span);
        iop->cpu.cycles++;
        if (memory && !rip_read(iop, node, file->position + done, memory, part))
            return IO_EIO;
    }
    file->position += size;
    return size;
}

int32_t rip_seek(Iop *iop, OpenFile *file, int32_t offset, uint32_t whence)
{
    int64_t position = offset;
    if (whence == SEEK_FROM_HERE)
        position += file->position;
    else if (whence == SEEK_FROM_END)
        position += node_of(iop, file)->size;
    if (whence > SEEK_FROM_END || position < 0 || position > INT32_MAX)
        return IO_EINVAL;
    return file->position = position;
}

static void put_status(Iop *iop, const Ps2Node *node, uint32_t status)
{
    guest_memset(&iop->cpu, status, 0, STATUS_SIZE);
    PUT_WORDS(iop, status, MODE_READABLE | (node->is_folder ? MODE_FOLDER : MODE_FILE), 0,
              node->is_folder ? 0 : node->size);
}

int32_t rip_read_folder(Iop *iop, OpenFile *file, uint32_t entry)
{
    const Ps2Node *folder = node_of(iop, file);
    if (!folder->is_folder)
        return IO_ENOTDIR;
    if (file->position >= folder->size)
        return 0;
    const Ps2Node *node = &iop->host->image->nodes[folder->first_child + file->position++];
    put_status(iop, node, entry);
    guest_write(&iop->cpu, entry + STATUS_SIZE, node->name, strlen(node->name) + 1);
    return strlen(node->name);
}

int32_t rip_get_status(Iop *iop, const char *path, uint32_t status)
{
    const Ps2Node *node = rip_find(iop, path);
    if (!node)
        return IO_ENOENT;
    put_status(iop, node, status);
    return 0;
}
