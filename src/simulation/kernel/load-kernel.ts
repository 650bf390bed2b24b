import { KERNEL_BYTES, type Kernel, type KernelOperations } from "./kernel";
import { plainKernel } from "./plain-kernel";

const PAGE_BYTES = 2 ** 16;

/** The SIMD kernel, or the plain one where WebAssembly or its vector instructions are missing or forbidden. */
export async function loadKernel(wasm: BufferSource): Promise<Kernel> {
  try {
    const pages = KERNEL_BYTES / PAGE_BYTES;
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { instance } = await WebAssembly.instantiate(wasm, { env: { memory } });
    return { name: "simd", memory: memory.buffer, operations: instance.exports as unknown as KernelOperations };
  } catch {
    return plainKernel();
  }
}
