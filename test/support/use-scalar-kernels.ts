import { useKernelBuild } from "../../src/kernels/load";

useKernelBuild("scalar");
