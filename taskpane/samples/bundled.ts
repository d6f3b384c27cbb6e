import sx5eQuotes from "../../examples/sx5e-2010-03-01.csv";
import { samples } from "./index";

export const SAMPLES = samples(sx5eQuotes);
