import { type BootstrapContext, bootstrapApplication } from "@angular/platform-browser";
import { provideServerRendering, RenderMode, withRoutes } from "@angular/ssr";
import { providers } from "./providers";
import { Root } from "./root";

const rendering = provideServerRendering(withRoutes([{ path: "**", renderMode: RenderMode.Server }]));

export default (context: BootstrapContext) =>
  bootstrapApplication(Root, { providers: [...providers, rendering] }, context);
