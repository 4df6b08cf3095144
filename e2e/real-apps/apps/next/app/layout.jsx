import Link from "next/link";
import { Hydrated } from "./hydrated.jsx";
import "./site.css";

export const metadata = { title: "Next", icons: "data:," };

export default function Layout({ children }) {
  return (
    <html lang="en">
      <head>
        {/* Not next/script: even with "beforeInteractive", that loads a script only once Next's bundle runs. */}
        <script src="/waxwing.js" />
      </head>
      <body>
        <nav id="nav">
          <Link id="to-home" href="/">
            Home
          </Link>
          <Link id="to-about" href="/about">
            About
          </Link>
        </nav>
        {children}
        <Hydrated flag="hydrated" />
      </body>
    </html>
  );
}
