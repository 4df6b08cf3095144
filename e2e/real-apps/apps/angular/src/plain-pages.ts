import { Component } from "@angular/core";

@Component({ selector: "app-about", template: '<main id="about"><h1>About</h1></main>' })
export class About {}

@Component({ selector: "app-plans", template: '<main id="plans"><h1>Plans</h1></main>' })
export class Plans {}

@Component({ selector: "app-sale", template: '<main id="sale"><h1>Sale</h1></main>' })
export class Sale {}
