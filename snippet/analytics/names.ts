/** By an agent's code, and by "agent choice". Those without a name of their own are left out. */
export type Names = Map<string, string>;

export const namesOf = (names: Names, agent: string, choice: string) => [
  names.get(agent) ?? agent,
  names.get(`${agent} ${choice}`) ?? choice,
];
