import "uplot/dist/uPlot.min.css";
import "../core/theme.css";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/parts.css";
import { QueryClientProvider } from "@tanstack/preact-query";
import { render } from "preact";
import { queryClient } from "./api/query-client.ts";
import { App } from "./shell/app.tsx";
import { Boundary } from "./ui/boundary.tsx";

render(
  <QueryClientProvider client={queryClient}>
    <Boundary>
      <App />
    </Boundary>
  </QueryClientProvider>,
  document.getElementById("app") as HTMLElement,
);
